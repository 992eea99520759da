/* The scheme beside what one would use instead. */
#include "models/allocation/allocation.h"
#include "models/trellis/trellis.h"
#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/report/report.h"
#include "src/study/points.h"
#include "src/worker/parallel.h"

#include <math.h>
#include <stdlib.h>

/* The three allocations and plain BPSK, then the trellis receivers. */
enum { LINEAR_SCHEMES = 4, TRELLIS_SCHEMES = 2 };

/* The forward pass, the backward pass and the output each visit every branch. */
static const double OPERATIONS_PER_BRANCH = 3.0;

static const struct {
    const char *name;
    char marker;
} SCHEMES[] = {{"equal-power", 'P'}, {"equal-distance", 'D'}, {"equal-rate", 'R'},
               {"bpsk-lmmse", 'L'},  {"bpsk-bcjr", 'B'},      {"4ask-bcjr", 'A'}};

typedef struct {
    const Settings *settings;

    Tally tallies[TRELLIS_SCHEMES];

    const Cancel *cancel; /* for the round that is running */
    Trellis *trellis;
    uint64_t first_batch;
    double (*rates)[TRELLIS_LANES];
} Comparison;

typedef struct {
    Estimate estimate;
    double exact;
    double log2_operations; /* a long channel's trellis is beyond any double */
    double log2_states;     /* NaN for a linear receiver */
} Scheme;

static const void *prepare(const Arguments *arguments, const Settings *settings, Problem *problem) {
    (void)arguments, (void)problem;
    return study_input_new(settings);
}

static Scheme scheme_at(const Points *points, size_t index) {
    const Comparison *comparison = points->context;
    const Link *link = points->points[0].result->link;
    const double dimensions = link->channel->dimensions; /* I and Q each have a receiver */
    Scheme scheme = {{(double)NAN, (double)NAN}, (double)NAN, 0.0, (double)NAN};
    if (index >= LINEAR_SCHEMES) {
        const unsigned bits = (unsigned)(index - LINEAR_SCHEMES) + 1;
        const Tally *tally = &comparison->tallies[bits - 1];
        scheme.estimate = tally_estimate(tally, tally_interval_factor(tally->blocks));
        scheme.log2_states = (double)trellis_state_bits(link->channel->taps, bits);
        scheme.log2_operations =
            scheme.log2_states + bits + log2(dimensions * OPERATIONS_PER_BRANCH);
        return scheme;
    }
    /* A filter for each layer, and a pass through the channel for each but the last. */
    const Point *point = &points->points[index];
    const double layers = (double)point->settings->layers;
    const double taps = (double)link->shaped->taps->length;
    scheme.log2_operations = log2(
        dimensions * (layers * (double)point->settings->filter_length + (layers - 1.0) * taps));
    if (point->result != NULL) {
        scheme.exact = point->result->exact;
        scheme.estimate = point->result->simulated;
    }
    return scheme;
}

static Label show_power_of_two(double exponent) {
    const double digits = exponent * log10(2.0);
    if (isnan(exponent) || digits < 7.0)
        return number_fixed(exp2(exponent), 0);
    return label("%.1fe%.0f", pow(10.0, digits - floor(digits)), floor(digits));
}

static void add_columns(Study *study, int decimals) {
    static const char *const DATA[] = {
        "name", "rate", "ci95", "exact", "capacity", "operations", "log10_operations", "states"};
    static const char *const SHOWN[] = {"scheme",     "rate",   "ci95", "% of capacity",
                                        "operations", "states", ""};
    for (size_t i = 0; i < COUNT_OF(DATA); i++)
        table_add_column(&study->table, DATA[i], decimals);
    for (size_t i = 0; i < COUNT_OF(SHOWN); i++)
        table_add_column(&study->brief, SHOWN[i], i == 3 ? 1 : decimals);
}

static Study *describe(const Points *points) {
    const Settings *settings = ((const Comparison *)points->context)->settings;
    const double capacity = points->points[0].result->link->limit;
    Study *study = study_new(settings);
    study->title = label("%s against plain BPSK and the trellis, at %g dB",
                         counted(settings->layers, "layer").text, settings->snr_db);
    study->rows_key = "schemes";
    study->prefers_table = true;
    add_columns(study, number_rate_decimals(capacity));

    Chart *chart = &study->chart;
    *chart =
        (Chart){.title = label("Rate against cost (bit/use)"),
                .legend = LEGEND_LOW_RIGHT,
                .x = {.low = 1.0, .high = 1e8, .name = "operations per symbol", .is_log = true},
                .y = axis_between(0.0, round_ceiling(1.05 * capacity), "")};
    chart_add_values(chart, SERIES_DOTTED, INK_2, "capacity", 2,
                     (double[]){chart->x.low, chart->x.high}, 0.0, (double[]){capacity, capacity});
    for (size_t i = 0; i < COUNT_OF(SCHEMES); i++) {
        const Scheme scheme = scheme_at(points, i);
        const double rate = settings->symbols > 0 ? scheme.estimate.rate : scheme.exact;
        const double operations = round(exp2(scheme.log2_operations));
        const bool is_skipped = scheme.log2_states > TRELLIS_MAX_STATE_BITS;
        table_add_text(&study->table, SCHEMES[i].name);
        table_add_numbers(&study->table,
                          (double[]){rate, scheme.estimate.ci95, scheme.exact, capacity, operations,
                                     scheme.log2_operations * log10(2.0), exp2(scheme.log2_states)},
                          7);
        table_add_text(&study->brief, SCHEMES[i].name);
        table_add_numbers(&study->brief,
                          (double[]){rate, scheme.estimate.ci95, 100.0 * rate / capacity}, 3);
        table_add_text(&study->brief, show_power_of_two(scheme.log2_operations).text);
        table_add_text(&study->brief, show_power_of_two(scheme.log2_states).text);
        table_add_text(&study->brief, is_skipped ? "not run" : "");
        if (!is_skipped)
            chart_add_point(chart, SCHEMES[i].marker, i < 3 ? INK_1 : INK_3, SCHEMES[i].name,
                            operations, rate);
    }
    text_printf(
        &study->conclusion,
        "Capacity %s bit%s. Operations are multiply-adds per symbol: linear in the taps for "
        "the layers, "
        "exponential for the trellis, which is not run past %d states.",
        number_fixed(capacity, number_rate_decimals(capacity)).text,
        settings->shaping != SHAPING_OFF ? ", with shaping, which only the layers use" : "",
        1 << TRELLIS_MAX_STATE_BITS);
    if (settings->code != CODE_IDEAL)
        study_remark(study, "every scheme has ideal codes here, whatever code is set");
    return study;
}

static Status run_batch(void *context, size_t thread, size_t index) {
    (void)thread;
    const Comparison *comparison = context;
    return trellis_run(comparison->trellis, comparison->settings->seed,
                       comparison->first_batch + index, comparison->cancel,
                       comparison->rates[index]);
}

static Status run_trellis(Points *points, Comparison *comparison, unsigned bits) {
    const size_t threads = parallel_threads(comparison->settings->threads);
    const uint64_t batch_symbols = TRELLIS_LANES * TRELLIS_BLOCK_LENGTH;
    const uint64_t batches = (comparison->settings->symbols + batch_symbols - 1) / batch_symbols;
    const Channel *channel = points->points[0].result->link->channel;
    if (trellis_state_bits(channel->taps, bits) > TRELLIS_MAX_STATE_BITS)
        return STATUS_OK;
    Status status = trellis_create(channel, bits, &comparison->trellis);
    comparison->rates = allocate(threads, sizeof *comparison->rates);
    for (uint64_t first = 0; first < batches && status == STATUS_OK; first += threads) {
        const size_t count = batches - first < threads ? (size_t)(batches - first) : threads;
        points->progress = label("%s %.0f %%", SCHEMES[LINEAR_SCHEMES + bits - 1].name,
                                 floor(100.0 * (double)first / (double)batches));
        if (job_is_due(points->job))
            points_publish(points);
        job_rest(points->job);
        comparison->first_batch = first;
        status = parallel_for(threads, count, run_batch, comparison);
        for (size_t i = 0; i < count * TRELLIS_LANES && status == STATUS_OK; i++)
            tally_add(&comparison->tallies[bits - 1],
                      channel->dimensions *
                          comparison->rates[i / TRELLIS_LANES][i % TRELLIS_LANES]);
    }
    free(comparison->rates);
    trellis_destroy(comparison->trellis);
    return status;
}

static Status run(Job *job, const void *input) {
    Comparison comparison = {.settings = ((const StudyInput *)input)->settings,
                             .cancel = job_cancel(job)};
    Points points = {.job = job, .describe = describe, .context = &comparison};
    for (unsigned i = 0; i < LINEAR_SCHEMES; i++) {
        Settings *settings = settings_copy(comparison.settings);
        settings->allocation = i < ALLOCATION_CUSTOM ? i : ALLOCATION_EQUAL_POWER;
        settings->layers = i < ALLOCATION_CUSTOM ? settings->layers : 1;
        settings->shaping = i < ALLOCATION_CUSTOM ? settings->shaping : SHAPING_OFF;
        settings->code = CODE_IDEAL;
        points_add(&points, settings, true);
    }
    Status status = points_run(&points);
    for (unsigned bits = 1; bits <= TRELLIS_SCHEMES && status == STATUS_OK; bits++)
        status = run_trellis(&points, &comparison, bits);
    return points_finish(&points, status);
}

const StudyKind COMPARE_STUDY = {
    "compare", "", "rate and cost beside BPSK and the trellis", "", 0, NULL, prepare, run};
