/* The command `compare`, which runs the layers and the classical receivers on the same channel, at
 * one SNR or over a range. */
#include "src/settings/edit.h"
#include "src/studies/schemes.h"
#include "src/studies/study.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_POINTS = 200 };

/* A shared object. */
typedef struct {
    const Settings *settings;
    const Settings **swept;
    size_t count; /* 0 without --over */
} Request;

static void finish_request(void *object) {
    Request *request = object;
    shared_release(request->settings);
    for (size_t i = 0; i < request->count; i++)
        shared_release(request->swept[i]);
    free(request->swept);
}

static const void *prepare(const Arguments *arguments, const Settings *settings, Problem *problem) {
    const char *over = arguments_value(arguments, "over");
    Request *request = shared_new(sizeof *request, finish_request);
    Range range = {0};
    bool good = over == NULL ||
                (range_parse(over, &range, problem) &&
                 (range.setting == setting_named("snr") ||
                  reject(problem, "compare runs over snr only; sweep takes any setting")) &&
                 (range.count <= MOST_POINTS ||
                  reject(problem, "%zu points; the limit is %d", range.count, MOST_POINTS)));
    *request =
        (Request){shared_retain(settings), allocate(range.count, sizeof(const Settings *)), 0};
    for (; good && request->count < range.count; request->count++)
        good = (request->swept[request->count] =
                    settings_with(settings, "snr", range.values[request->count], problem)) != NULL;
    range_free(&range);
    if (good)
        return request;
    locate(problem, "--over");
    shared_release(request);
    return NULL;
}

static Label show_cost(const Outcome *outcome) {
    const double digits = outcome->log2_operations * log10(2.0);
    if (isnan(outcome->log2_states) || digits < 5.0)
        return outcome->short_operations >= 1e5 ? number_abbreviated(outcome->short_operations)
                                                : number_fixed(outcome->short_operations, 0);
    return label("%.0fe%.0f", floor(pow(10.0, digits - floor(digits))), floor(digits));
}

static void add_scheme_row(Table *table, const Scheme *scheme, const ComparisonRow *row,
                           const Outcome *outcome) {
    const Label cost = show_cost(outcome);
    const Fields fields = {
        .list = {
            {"name", .text = scheme->name},
            {"snr_db", .number = row->point.settings->snr_db},
            {"capacity", .number = row->point.limit},
            {"rate", .number = outcome->rate.rate},
            {"ci95", .number = outcome->rate.ci95},
            {"exact", .number = outcome->exact},
            {"percent", .number = 100.0 * outcome->rate.rate / row->point.limit},
            {"one_pass_rate", .number = outcome->one_pass.rate},
            {"one_pass_ci95", .number = outcome->one_pass.ci95},
            {"throughput", .number = outcome->throughput},
            {"fer", .number = outcome->fer},
            {"order", .number = outcome->order},
            {"sinr_db", .number = outcome->sinr_db},
            {"papr_db", .number = outcome->papr_db},
            {"ser", .number = outcome->ser},
            {"plotted_ser", .number = outcome->common_ser},
            {"ser_bound", .number = matched_filter_bound(row)},
            {"operations", .number = round(exp2(outcome->log2_operations))},
            {"log10_operations", .number = outcome->log2_operations * log10(2.0)},
            {"states", .number = exp2(outcome->log2_states)},
            {"short_filter_length", .number = outcome->short_length},
            {"short_operations", .number = round(outcome->short_operations)},
            {"decoder_operations", .number = round(outcome->decoder_operations)},
            {"cost", .text = cost.text},
            {"transmitter_knows", .text = outcome->transmitter_knows},
            {"note", .text = outcome->note.text},
        }};
    table_fill(table, &fields);
}

/* Scripts know rows by their place. So the schemes marked SCHEME_BY_SNR have theirs SNR by SNR,
 * and each further scheme has its rows for all SNRs after those. */
static void add_scheme_rows(const Comparison *comparison, Table *table) {
    for (size_t first = 0, end = 1; first < comparison->scheme_count; first = end++) {
        while (end < comparison->scheme_count && comparison->schemes[end]->flags & SCHEME_BY_SNR)
            end++;
        for (const ComparisonRow *row = comparison->rows;
             row < comparison->rows + comparison->count; row++)
            for (size_t i = first; i < end && row->outcomes[i].is_done; i++)
                add_scheme_row(table, comparison->schemes[i], row, &row->outcomes[i]);
    }
}

static void tabulate(const Comparison *comparison, Table *table) {
    table_add_fields(table, "name rate ci95 exact capacity operations log10_operations states",
                     SHOW_GENERAL);
    table_place_command(table);
    table_add_fields(table,
                     "order sinr_db ser throughput fer short_filter_length short_operations "
                     "one_pass_rate one_pass_ci95 decoder_operations papr_db note snr_db "
                     "plotted_ser ser_bound transmitter_knows",
                     SHOW_GENERAL);
    add_scheme_rows(comparison, table);
}

static void show_point(const Comparison *comparison, Table *table) {
    const int decimals = number_rate_decimals(comparison->rows->point.limit);
    table_add_fields(table, "scheme=name rate ci95", decimals);
    if (comparison->rows->point.is_coded) {
        table_add_fields(table, "delivers=throughput", decimals);
        table_add_fields(table, "ASK=order", 0);
        table_add_fields(table, "FER=fer", SHOW_ERROR_RATE);
        table_add_fields(table, "decoder=decoder_operations cost", 0);
    } else {
        table_add_fields(table, "%=percent", 1);
        table_add_fields(table, "ASK=order", 0);
        table_add_fields(table, "SINR=sinr_db", 1);
        table_add_fields(table, "SER=plotted_ser", SHOW_ERROR_RATE);
        table_add_fields(table, "cost PAPR=papr_db", 1);
    }
    table_add_fields(table, "knows=transmitter_knows", SHOW_WORDS);
    table->columns[table->column_count - 1].is_optional = true;
    table_add_fields(table, "=note", SHOW_WORDS);
    add_scheme_rows(comparison, table);
}

/* A scheme with a long name heads its column with its letter in the plot. */
static void show_sweep(const Comparison *comparison, Study *study) {
    enum { LONGEST_HEADING = 4 };
    Table *table = &study->brief;
    Text key = {0};
    table_add_columns(table, "snr", SHOW_GENERAL);
    table_add_columns(table, "capacity", 2);
    for (size_t i = 0; i < comparison->scheme_count; i++) {
        const Scheme *scheme = comparison->schemes[i];
        const bool is_long = strlen(scheme->name) > LONGEST_HEADING;
        if (scheme->flags & SCHEME_NEEDS_CODE)
            continue;
        table_add_column(table, is_long ? label("%c", scheme->marker).text : scheme->name, 2);
        if (is_long)
            text_join(&key, ", ", label("%c %s", scheme->marker, scheme->name).text);
    }
    study->table_key = label("The table has rates in bit/use. Columns: %s.", text_string(&key));
    text_free(&key);
    for (const ComparisonRow *row = comparison->rows;
         row < comparison->rows + comparison->count && row->point.plain != NULL; row++) {
        table_add_numbers(table, (double[]){row->point.settings->snr_db, row->point.limit}, 2);
        for (size_t i = 0; i < comparison->scheme_count; i++)
            if (!(comparison->schemes[i]->flags & SCHEME_NEEDS_CODE))
                table_add_number(table, row->outcomes[i].rate.rate);
    }
}

/* The title in JSON is one that scripts may know. */
static void write_json(const Study *study, Json *json) {
    Study titled = *study;
    titled.write_json = NULL;
    titled.title = label("%s against plain BPSK and the trellis, at %g dB",
                         counted(study->settings->layers, "layer").text, study->settings->snr_db);
    study_write_json(&titled, json);
}

static const void *describe(const Variation *variation) {
    const Comparison *comparison = variation->context;
    const Settings *settings = comparison->settings;
    const double limit = comparison->rows->point.limit;
    const bool is_coded = comparison->rows->point.is_coded;
    Study *study = study_new(settings);
    study->title =
        label("%s beside the classical receivers, %s", counted(settings->layers, "layer").text,
              comparison->is_sweep ? "over the SNR" : label("at %g dB", settings->snr_db).text);
    study->rows_key = "schemes";
    study->write_json = comparison->is_sweep ? NULL : write_json;
    study->prefers_table = !comparison->is_sweep;
    study->progress = variation->progress;
    tabulate(comparison, &study->table);
    if (comparison->is_sweep) {
        show_sweep(comparison, study);
        study->chart = plot_rates_against_snr(comparison);
        study->errors = plot_errors_against_snr(comparison);
        text_add(&study->conclusion,
                 "The DFE's rate assumes correct feedback, but its error rate does not. "
                 "The bcjr rates need equaliser and decoder to work jointly.");
    } else {
        show_point(comparison, &study->brief);
        study->key_columns =
            is_coded ? "scheme rate delivers FER decoder cost" : "scheme rate % SINR SER cost";
        bool is_tie = false;
        study->headline = comparison_headline(comparison, &is_tie);
        study->chart = plot_rate_against_cost(comparison);
        study->costs = plot_cost_against_length(comparison);
        text_printf(&study->conclusion,
                    "Capacity %s bit%s. Cost is in multiply-adds per symbol, for the shortest "
                    "filter that loses under 0.5 %% of the rate, or for one pass of a trellis.",
                    number_fixed(limit, number_rate_decimals(limit)).text,
                    settings->shaping != SHAPING_OFF
                        ? ", with shaping, which the layers and OFDM use"
                        : "");
        if (!is_coded)
            text_add(&study->conclusion, " Turbo and soft-layers need code ldpc.");
        if (is_tie)
            text_printf(&study->conclusion,
                        " The tie is within the 95 %% intervals; more %s may decide it.",
                        is_coded ? "frames" : "symbols");
        study->table_key =
            is_coded ? label("Rate: with ideal codes. ASK: number of levels. Decoder: cost of "
                             "decoding. Knows: what the transmitter must know.")
                     : label("%%: share of capacity. ASK: number of levels. SER: symbol error rate "
                             "with %u levels and no code. PAPR: peak-to-average power in dB. "
                             "Knows: what the transmitter must know.",
                             1U << comparison->rows->point.common_bits);
    }
    for (size_t i = 0; i < comparison->count; i++) {
        for (size_t s = 0; s < comparison->scheme_count; s++)
            study_remark(study, comparison->rows[i].outcomes[s].remark.text);
        if (comparison->rows[i].point.plain != NULL)
            study_remark_on_noise(study, comparison->rows[i].point.plain);
    }
    if (settings->code != CODE_IDEAL && !is_coded)
        study_remark(study,
                     "every scheme has ideal codes here; frames are run for code ldpc at one SNR");
    return study;
}

/* Each point of the variation is the plain link of one row. */
static Status run_row(Variation *variation, ComparisonRow *row) {
    const Comparison *comparison = variation->context;
    const Point *plain = variation_add(variation, snr_point_plain_settings(&row->point), false);
    Status status = variation_analyse(variation);
    if (status == STATUS_OK)
        status = snr_point_open(&row->point, plain->result);
    for (size_t i = 0; i < comparison->scheme_count && status == STATUS_OK; i++) {
        variation->progress =
            label("running %s%s", comparison->schemes[i]->name,
                  comparison->is_sweep ? label(" at %g dB", row->point.settings->snr_db).text : "");
        if (comparison->is_sweep)
            variation_publish_if_due(variation);
        else
            variation_publish(variation);
        status = scheme_run(comparison->schemes[i], &row->point, &row->outcomes[i]);
    }
    return status;
}

static Status run(Job *job, const void *input) {
    const Request *request = input;
    const size_t count = request->count > 0 ? request->count : 1;
    Comparison comparison = {.settings = request->settings,
                             .is_sweep = request->count > 0,
                             .rows = allocate(count, sizeof(ComparisonRow)),
                             .count = count};
    Variation variation = {.job = job, .context = &comparison, .snapshot = describe};
    const Progress progress = progress_of_side_job(job);
    comparison.scheme_count = schemes_for(request->settings, comparison.schemes);
    for (size_t i = 0; i < count; i++) {
        comparison.rows[i].point =
            snr_point_of(comparison.is_sweep ? request->swept[i] : request->settings, &progress,
                         comparison.is_sweep);
        for (size_t s = 0; s < comparison.scheme_count; s++)
            comparison.rows[i].outcomes[s] = outcome_unknown();
    }
    for (size_t i = 0; i < CURVE_LAYERS; i++)
        comparison.curve[i] = outcome_unknown();

    Status status = STATUS_OK;
    for (size_t i = 0; i < count && status == STATUS_OK; i++)
        status = run_row(&variation, &comparison.rows[i]);
    variation.progress = label("trying other numbers of layers");
    for (size_t i = 0; i < CURVE_LAYERS && status == STATUS_OK && !comparison.is_sweep; i++) {
        variation_publish(&variation);
        status = scheme_run_layers(&comparison.rows->point, UINT64_C(1) << i, &comparison.curve[i]);
    }
    status = variation_finish(&variation, status);
    for (size_t i = 0; i < count; i++)
        snr_point_close(&comparison.rows[i].point);
    free(comparison.rows);
    return status;
}

static void complete(const Session *session, Completion *completion) {
    (void)session;
    completion_offer(completion, "snr=");
}

const Command COMPARE_STUDY = {.name = "compare",
                               .usage = "[--over snr=VALUES]",
                               .help = "compare rate and cost with classical schemes",
                               .topic = TOPIC_ASK,
                               .options = "over",
                               .complete = complete,
                               .prepare = prepare,
                               .job = run};
