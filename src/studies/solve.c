/* The command `solve`, which finds the fewest layers, or the least SNR, at which the exact total
 * reaches a target. The exact total is that of one pass, so with soft feedback the rate of the
 * fitted codes takes its place. Trial frames at a first answer show how far the model of those
 * codes is off, and the search is then repeated with that correction.
 *
 * The total need not rise steadily (equal-distance layers peak and then fall a little), so a scan
 * from the bottom finds the first stretch that reaches the target, and bisection works only inside
 * that. */
#include "src/report/report.h"
#include "src/settings/code.h"
#include "src/studies/study.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <string.h>

enum { FOR_LAYERS, FOR_SNR, FOR_LINK };
enum { EVERY_COUNT_UP_TO = 32, STEPS_PER_DB = 1000, SCAN_STEP = 5 * STEPS_PER_DB };

typedef struct {
    const StudyInput *input;
    double target;     /* bit/use */
    double capacity;   /* at the given settings */
    size_t answer;     /* among the points; SIZE_MAX until the search ends */
    double rate;       /* of the answer, as the search saw it */
    double correction; /* of the model of soft feedback, in bit/use */
    bool is_reached;
} Search;

static const void *prepare(const Arguments *arguments, const Settings *settings, Problem *problem) {
    const char *unknown = arguments->operand_count > 1 ? arguments->operands[1] : "";
    const char *target = arguments_value(arguments, "target");
    double value = 0.0;
    const bool is_share = target != NULL && strchr(target, '%') != NULL;
    if (names_match(unknown, "link")) {
        StudyInput *input =
            target == NULL ||
                    reject(problem, "solve link takes no target; it finds the most throughput")
                ? study_input_new(settings)
                : NULL;
        if (input != NULL)
            input->choice = FOR_LINK;
        return input;
    }
    if (!is_among(unknown, "layers snr")) {
        reject_unknown(problem, "quantity", unknown, "layers snr link", NULL);
    } else if (target == NULL) {
        reject(problem, "--target: give a share of capacity, such as 95%%, or a rate in bits");
    } else if (!number_parse(target, is_share ? "%" : "bits", &value) || value <= 0.0) {
        reject(problem,
               "--target: %s is not allowed; give a positive share, such as 95%%, or rate in bits",
               quoted(target).text);
    } else {
        StudyInput *input = study_input_new(settings);
        input->choice = names_match(unknown, "snr") ? FOR_SNR : FOR_LAYERS;
        input->value = value;
        input->is_share = is_share;
        return input;
    }
    return NULL;
}

static bool seeks_code_rate(const Settings *settings) {
    return code_has_soft_feedback(settings) && code_is_designed_for_fer(settings);
}

static double rate_of(const Search *search, const Result *result) {
    const double fitted = coded_total(result).rate;
    return !seeks_code_rate(result->settings) ? result->exact
           : fitted > 0.0                     ? fmax(fitted + search->correction, 0.0)
                                              : 0.0;
}

static double position_of(const Search *search, const Result *result) {
    return search->input->choice == FOR_SNR ? result->settings->snr_db : (double)result->layers;
}

static Label describe_share(const Result *result, double rate, int decimals) {
    return label("%s bit, %s %% of capacity", number_fixed(rate, decimals).text,
                 number_fixed(100.0 * rate / result->link->limit, 2).text);
}

static const char *why_unreached(const Search *search, const Result *best) {
    const double limit = best->link->limit;
    if (search->input->choice != FOR_SNR)
        return search->target >= search->capacity ? ", as no scheme reaches capacity" : "";
    return search->target >= limit &&
                   search->target <
                       limit + channel_physical(best->link->channel)->crosstalk_cost.bits
               ? ", as the crosstalk keeps capacity below it"
               : "";
}

static void conclude(const Search *search, const Result *result, Study *study) {
    const bool for_snr = search->input->choice == FOR_SNR;
    const int decimals = number_rate_decimals(search->target) + 1;
    const Label place = for_snr ? report_snr(result) : counted(result->layers, "layer");
    if (search->is_reached)
        text_printf(&study->conclusion, "It takes %s%s: ", place.text,
                    for_snr && result->settings->snr_db == -40.0 ? " or less" : "");
    else
        text_printf(&study->conclusion, "The target cannot be reached%s. The best is at %s: ",
                    why_unreached(search, result), place.text);
    text_add(&study->conclusion, describe_share(result, search->rate, decimals).text);
    const CodedFigures coded = coded_total(result);
    if (result->coded.block > 0)
        text_printf(&study->conclusion, ", %s %s %s",
                    seeks_code_rate(result->settings) ? "as estimated for soft feedback. The codes"
                    : code_has_soft_feedback(result->settings)
                        ? "with ideal codes in one pass. The real ones"
                        : "with ideal codes. The real ones",
                    isnan(coded.throughput) ? "would send" : "deliver",
                    describe_share(result, isnan(coded.throughput) ? coded.rate : coded.throughput,
                                   decimals)
                        .text);
    text_add(&study->conclusion, ".");
    if (result->settings->code != search->input->settings->code)
        study_remark(study, "that is too many layers to decode together, so the code is ideal");
    study_remark(study, report_above_capacity(result).text);
    study_remark_on_noise(study, result);
    study->has_failed = !search->is_reached;
    study->answer = shared_retain(result->settings);
    study_add_result(study, result);
    Table *const tables[] = {&study->table, &study->brief};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        table_add_column(tables[i], for_snr ? "snr" : "layers", for_snr ? 3 : 0);
        table_add_column(tables[i], "target", decimals);
        table_add_numbers(tables[i], (double[]){position_of(search, result), search->target}, 2);
    }
    const Totals totals = totals_add_columns(&study->table, &study->brief, &result->settings, 1);
    totals_add_last_columns(&totals, false);
    totals_add_cells(&totals, result);
    chart_add_point(&study->chart, '@', INK_PLAIN, search->is_reached ? "answer" : "best",
                    position_of(search, result), search->rate);
}

static const void *describe(const Variation *variation) {
    const Search *search = variation->context;
    const StudyInput *input = search->input;
    const bool for_snr = input->choice == FOR_SNR;
    Study *study = study_new(input->settings);
    study->progress = variation->progress;
    const Label share = input->is_share ? label(" (%g %% of capacity at %g dB)", input->value,
                                                input->settings->snr_db)
                                        : label("%s", "");
    study->title = label("%s for %.4g bit%s", for_snr ? "Least SNR" : "Fewest layers",
                         search->target, share.text);
    study->write_json = study_write_answer;

    Chart *chart = &study->chart;
    Series *target = chart_add(chart, SERIES_DOTTED, INK_2, "target", 2);
    Series *tried =
        chart_add(chart, SERIES_LINE, INK_1,
                  seeks_code_rate(input->settings) ? "fitted codes" : "exact", variation->count);
    double highest = for_snr ? -30.0 : 2.0;
    for (size_t i = 0; i < variation->count; i++) {
        tried->x[i] = position_of(search, variation->points[i].result);
        tried->y[i] =
            i == search->answer ? search->rate : rate_of(search, variation->points[i].result);
        highest = fmax(highest, tried->x[i]);
    }
    series_sort(tried);
    chart->title = label("Total rate (bit/use)");
    size_t first = 0; /* the search starts far down, where the rate is all but 0 */
    while (for_snr && first + 2 < tried->count && tried->y[first + 1] < 0.1 * search->target)
        first++;
    chart->x = for_snr ? axis_between(fmax(tried->x[first], -40.0), highest, "SNR (dB)")
                       : axis_of_items(1.0, highest, "layers");
    const double top = fmax(chart_peak(chart), search->target);
    const double bottom = fmin(tried->y[0], search->target);
    const double step = round_ceiling(fmax(top - bottom, 0.05 * top) / 4.0);
    chart->y = axis_between(step * floor(bottom / step), step * ceil(top / step + 0.2), "");
    chart->legend = LEGEND_LOW_RIGHT;
    target->x[0] = chart->x.low;
    target->x[1] = chart->x.high;
    target->y[0] = target->y[1] = search->target;
    if (search->answer != SIZE_MAX)
        conclude(search, variation->points[search->answer].result, study);
    return study;
}

/* `place` counts layers, or thousandths of a dB. It gives the index of the point there. */
static Status try_place(Variation *variation, const Search *search, long place, size_t *index,
                        bool *reaches) {
    const double position = (double)place / (search->input->choice == FOR_SNR ? STEPS_PER_DB : 1);
    for (*index = 0; *index < variation->count; ++*index)
        if (position_of(search, variation->points[*index].result) == position) {
            *reaches = rate_of(search, variation->points[*index].result) >= search->target;
            return STATUS_OK;
        }
    Settings *settings = settings_copy(search->input->settings);
    if (search->input->choice == FOR_SNR)
        settings->snr_db = position;
    else
        settings->layers = (uint64_t)place;
    settings->is_modified = true;
    if (settings->layers > code_most_layers(settings)) {
        /* That is more than can be run, and the search is of exact rates. */
        settings->feedback =
            code_has_soft_feedback(settings) ? FEEDBACK_DECISIONS : settings->feedback;
        settings->code = CODE_IDEAL;
    }
    const Point *point = variation_add(variation, settings, false);
    const Status status = variation_analyse(variation);
    if (status != STATUS_OK)
        return status;
    const Result *result = point->result;
    *reaches = rate_of(search, result) >= search->target;
    variation->progress = label("searching, at %g", position_of(search, result));
    variation_publish_if_due(variation);
    return STATUS_OK;
}

/* The first of those that are best to within rounding. */
static size_t best_point(const Variation *variation, const Search *search) {
    size_t best = 0;
    for (size_t i = 1; i < variation->count; i++)
        if (rate_of(search, variation->points[i].result) >
            rate_of(search, variation->points[best].result) * (1.0 + 1e-9))
            best = i;
    return best;
}

static Status find(Variation *variation, Search *search, size_t *answer) {
    const bool for_snr = search->input->choice == FOR_SNR;
    const Setting *setting = setting_named(for_snr ? "snr" : "layers");
    const Settings *given = search->input->settings;
    const bool is_fitted = seeks_code_rate(given);
    const long last = for_snr     ? lround(setting->highest * STEPS_PER_DB)
                      : is_fitted ? (long)code_most_layers(given)
                                  : lround(setting->highest);
    variation->fits_codes = is_fitted;
    const long resolution = for_snr && is_fitted ? STEPS_PER_DB / 50 : 1;
    long high = lround(setting->lowest * (for_snr ? STEPS_PER_DB : 1));
    long low = high - 1; /* falls short */
    Status status = try_place(variation, search, high, answer, &search->is_reached);
    while (status == STATUS_OK && !search->is_reached && high < last) {
        low = high;
        high = for_snr ? high + SCAN_STEP : high < EVERY_COUNT_UP_TO ? high + 1 : 2 * high;
        status = try_place(variation, search, high, answer, &search->is_reached);
    }
    if (status == STATUS_OK && !search->is_reached)
        *answer = best_point(variation, search);
    while (status == STATUS_OK && search->is_reached && high - low > resolution) {
        const long middle = low + (high - low) / 2;
        bool reaches = false;
        size_t tried = 0;
        status = try_place(variation, search, middle, &tried, &reaches);
        *answer = reaches ? tried : *answer;
        *(reaches ? &high : &low) = middle;
    }
    return status;
}

static Status measure_correction(const Result *fitted, const StopFlag *stop, double *correction) {
    Result *tried = NULL;
    Status status = result_analyse(fitted->settings, stop, &tried);
    if (status == STATUS_OK)
        status = simulate_code_rates(tried, stop);
    if (status == STATUS_OK)
        *correction = coded_total(tried).rate - coded_total(fitted).rate;
    shared_release(tried);
    return status;
}

static Status find_answer(Variation *variation, Search *search) {
    size_t answer = 0;
    Status status = find(variation, search, &answer);
    if (status == STATUS_OK && seeks_code_rate(search->input->settings)) {
        status = measure_correction(variation->points[answer].result, job_stop_flag(variation->job),
                                    &search->correction);
        if (status == STATUS_OK)
            status = find(variation, search, &answer);
    }
    if (status == STATUS_OK) {
        search->answer = answer;
        search->rate = rate_of(search, variation->points[answer].result);
    }
    return status;
}

static Status run(Job *job, const void *context) {
    Search search = {.input = context, .answer = SIZE_MAX};
    if (search.input->choice == FOR_LINK)
        return link_search_run(job, search.input->settings);
    Variation variation = {
        .job = job, .context = &search, .snapshot = describe, .shows_partial_results = true};
    Result *given = NULL;
    Status status = result_analyse(search.input->settings, job_stop_flag(job), &given);
    if (status == STATUS_OK) {
        search.capacity = given->link->limit;
        search.target =
            search.input->value * (search.input->is_share ? search.capacity / 100.0 : 1.0);
        status = find_answer(&variation, &search);
    }
    shared_release(given);
    if (status == STATUS_OK)
        status = variation_run_answer(&variation, search.answer);
    return variation_finish(&variation, status);
}

const Command SOLVE_STUDY = {.name = "solve",
                             .usage = "layers|snr|link [--target T]",
                             .help = "find the layers or SNR needed, or the best link",
                             .topic = TOPIC_ASK,
                             .options = "target",
                             .operands = 1,
                             .choices = "layers snr link",
                             .prepare = prepare,
                             .job = run};
