#include "src/studies/study.h"

#include "models/rates/allocation.h"
#include "src/report/fields.h"
#include "src/report/plot_options.h"
#include "src/report/report.h"
#include "src/settings/code.h"
#include "src/settings/edit.h"
#include "src/simulation/config.h"
#include "src/simulation/simulate.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>

/* A planned code's throughput follows from the exact rates, so its powers are optimised for each
 * number of layers. What any other code loses can only be measured, so equal-rate layers are
 * simulated. With soft feedback the allocation `optimal` fits the powers to any code. Each search
 * ends some layers past the peak. */
enum { PAST_THE_PEAK = 3, EVERY_COUNT_UP_TO = 12 };

/* The fit of codes for soft feedback is a random search, so a further layer must gain this share.
 */
static const double LEAST_SOFT_GAIN = 0.003;

typedef struct {
    const Settings *given, *settings; /* the second has a code */
    size_t best;                      /* among the points */
    bool is_over;
} Search;

static double objective(const Result *result) {
    const double planned = coded_planned_throughput(result);
    const double delivered = coded_total(result).throughput;
    return !isnan(planned) ? planned : !isnan(delivered) ? delivered : 0.0;
}

static void conclude(const Search *search, const Result *result, Study *study) {
    const CodedFigures coded = coded_total(result);
    const double bits = isnan(coded.throughput) ? objective(result) : coded.throughput;
    study->has_failed = !(objective(result) > 0.0);
    if (study->has_failed)
        text_add(&study->conclusion, "No number of layers gets anything through with this code.");
    else
        text_printf(&study->conclusion, "The best is %s: %s %s bit, %s %% of capacity. Code: %s.",
                    counted(result->layers, "layer").text,
                    result->coded.frames > 0 ? "it delivers" : "it is designed for",
                    number_fixed(bits, number_rate_decimals(bits)).text,
                    number_fixed(100.0 * bits / result->link->limit, 1).text,
                    report_code(result).text);
    if (search->given != search->settings)
        study_remark(study, "ideal codes have no best number of layers, so ldpc is used");
    study_remark(study, report_unmeasured(result).text);
    study_remark_on_noise(study, result);
    study->answer = study->has_failed ? NULL : shared_retain(result->settings);
    study_add_result(study, result);
    Table *const tables[] = {&study->table, &study->brief};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        table_add_column(tables[i], "layers", 0);
        table_add_number(tables[i], (double)result->layers);
    }
    const Totals totals = totals_add_columns(&study->table, &study->brief, &result->settings, 1);
    totals_add_last_columns(&totals, false);
    totals_add_cells(&totals, result);
}

static const void *describe(const Variation *variation) {
    const Search *search = variation->context;
    const Result *best = variation->points[search->best].result;
    Study *study = study_new(search->given);
    study->progress = variation->progress;
    study->title =
        label("The best link at block %zu and fer %g", best->coded.block, search->settings->fer);
    study->write_json = study_write_answer;
    Chart *chart = &study->chart;
    *chart =
        (Chart){.title = label("Throughput (bit/use)"),
                .x = axis_of_items(
                    1.0, (double)variation->points[variation->count - 1].result->layers, "layers"),
                .legend = LEGEND_LOW_RIGHT};
    Series *capacity = chart_add(chart, SERIES_DOTTED, INK_2, "capacity", variation->count);
    Series *ideal = chart_add(chart, SERIES_LINE, INK_1, "ideal, same powers", variation->count);
    Series *coded = chart_add(chart, SERIES_LINE, INK_3, "this code", variation->count);
    Series *peak = chart_add(chart, SERIES_POINTS, INK_PLAIN, "best", 1);
    coded->marker = 'x';
    peak->marker = '@';
    for (size_t i = 0; i < variation->count; i++) {
        const Result *result = variation->points[i].result;
        series_put(capacity, i, (double)result->layers, capacity_gap_of_limit(result->link->limit));
        series_put(ideal, i, (double)result->layers,
                   capacity_gap_of(result, coded_ideal_rate(result)));
        series_put(coded, i, (double)result->layers, capacity_gap_of(result, objective(result)));
    }
    series_put(peak, 0, (double)best->layers, capacity_gap_of(best, objective(best)));
    chart->y = chart_fit(chart);
    if (search->is_over)
        conclude(search, best, study);
    return study;
}

static Status optimise(Job *job, const Result *start, Settings *settings) {
    const Link *link = start->link;
    double *powers = allocate(link->layers, sizeof *powers);
    const CodeConfig code = code_config_of(settings, link->layers);
    const AllocationRequest request = {&link->spec, link->layers,       equal_rate_powers,
                                       NULL,        job_stop_flag(job), layer_code_rate,
                                       &code};
    const Status status = allocate_power(ALLOCATION_OPTIMAL, &request, powers);
    settings_fix_powers(settings, powers);
    free(powers);
    return status;
}

static Status try_layers(Variation *variation, const Search *search, uint64_t layers) {
    Settings *level = settings_copy(search->settings);
    level->layers = layers;
    const bool is_soft = code_has_soft_feedback(level);
    level->allocation = is_soft ? ALLOCATION_OPTIMAL : ALLOCATION_EQUAL_RATE;
    level->is_modified = true;
    Result *results[2] = {NULL};
    Status status = result_analyse(level, job_stop_flag(variation->job), &results[0]);
    Settings *tuned = settings_copy(level);
    const Progress progress = progress_of_side_job(variation->job);
    if (status == STATUS_OK && !code_is_designed_for_fer(level))
        status = simulate_frames(results[0], UINT64_MAX, &progress);
    else if (status == STATUS_OK && is_soft)
        status = result_fit_codes(results[0], job_stop_flag(variation->job));
    else if (status == STATUS_OK && layers > 1 &&
             (status = optimise(variation->job, results[0], tuned)) == STATUS_OK)
        status = result_analyse(tuned, job_stop_flag(variation->job), &results[1]);
    const size_t better = results[1] != NULL && objective(results[1]) > objective(results[0]);
    if (status == STATUS_OK)
        variation_add_result(variation, results[better]);
    shared_release(results[0]);
    shared_release(results[1]);
    shared_release(level);
    shared_release(tuned);
    return status;
}

static Status find(Variation *variation, Search *search) {
    const Settings *settings = search->settings;
    const uint64_t most = code_most_layers(settings);
    const double least_gain = code_has_soft_feedback(settings) ? LEAST_SOFT_GAIN : 0.0;
    Status status = STATUS_OK;
    for (uint64_t layers = 1; layers <= most && variation->count <= search->best + PAST_THE_PEAK &&
                              (status = try_layers(variation, search, layers)) == STATUS_OK;
         layers += layers < EVERY_COUNT_UP_TO ? 1 : layers / 6) {
        if (objective(variation->points[variation->count - 1].result) >
            (1.0 + least_gain) * objective(variation->points[search->best].result))
            search->best = variation->count - 1;
        variation->progress = label("searching, at %zu", (size_t)layers);
        variation_publish_if_due(variation);
    }
    return status;
}

Status link_search_run(Job *job, const Settings *given) {
    Settings *coded = settings_copy(given);
    coded->code = CODE_LDPC;
    Search search = {given, given->code == CODE_IDEAL ? coded : given, 0, false};
    Variation variation = {
        .job = job, .context = &search, .snapshot = describe, .shows_partial_results = true};
    Status status = find(&variation, &search);
    if (status == STATUS_OK && variation.points != NULL)
        status = variation_run_answer(&variation, search.best);
    search.is_over = true;
    status = variation_finish(&variation, status);
    shared_release(coded);
    return status;
}
