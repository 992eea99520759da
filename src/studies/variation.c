#include "src/studies/variation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/settings/code.h"
#include "src/settings/value.h"
#include "src/simulation/simulate.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "src/util/parallel.h"

Point *variation_add(Variation *variation, const Settings *settings, bool is_simulated) {
    variation->points = grow(variation->points, variation->count, sizeof(Point));
    Point *point = &variation->points[variation->count++];
    *point = (Point){
        .settings = settings, .needs_simulation = is_simulated, .is_simulated = is_simulated};
    return point;
}

Point *variation_add_result(Variation *variation, const Result *result) {
    Point *point = variation_add(variation, shared_retain(result->settings), false);
    point->result = shared_retain(result);
    return point;
}

void variation_publish(const Variation *variation) {
    job_publish(variation->job, variation->snapshot(variation));
}

void variation_publish_if_due(const Variation *variation) {
    if (job_snapshot_is_due(variation->job))
        variation_publish(variation);
}

/* Points that are analysed at the same time. */
typedef struct {
    Point *points;
    const StopFlag *stop;
    bool fits_codes;
} Batch;

static Status analyse_point(void *context, size_t thread, size_t index) {
    (void)thread;
    const Batch *batch = context;
    Point *point = &batch->points[index];
    Result *result = NULL;
    if (point->result != NULL)
        return STATUS_OK;
    Status status = result_analyse(point->settings, batch->stop, &result);
    if (status == STATUS_OK && batch->fits_codes && code_has_soft_feedback(point->settings))
        status = result_fit_codes(result, batch->stop);
    point->result = result;
    return status;
}

Status variation_analyse(Variation *variation) {
    Status status = STATUS_OK;
    bool has_news = false;
    for (size_t first = 0; first < variation->count && status == STATUS_OK; first++) {
        Batch batch = {&variation->points[first], job_stop_flag(variation->job),
                       variation->fits_codes};
        if (batch.points->result != NULL)
            continue;
        if (has_news) {
            variation->progress = label("computing %zu %%", 100 * first / variation->count);
            variation_publish_if_due(variation);
        }
        const size_t threads = parallel_threads(batch.points->settings->threads);
        const size_t left = variation->count - first;
        status = parallel_for(threads, left < threads ? left : threads, analyse_point, &batch);
        has_news = true;
    }
    return status;
}

/* A simulation that is under way, on a copy of the point's result. */
typedef struct {
    Variation *variation;
    Point *point;
    Result *result;
} Running;

static void keep_result(const Running *running) {
    shared_release(running->point->result);
    running->point->result = result_copy(running->result);
}

/* The work of a simulation goes with its number of layers. */
static double share_simulated(const Variation *variation) {
    double done = 0.0;
    double planned = 0.0;
    for (size_t i = 0; i < variation->count; i++) {
        const Point *point = &variation->points[i];
        const double weight = point->is_simulated ? (double)point->result->layers : 0.0;
        done += weight * result_share_done(point->result);
        planned += weight;
    }
    return done / planned;
}

/* The first frames of a lone point are worth a snapshot at once, since the next may take long. */
static bool has_first_frames(const Running *running) {
    return running->variation->count == 1 && running->result->coded.frames > 0 &&
           running->point->result->coded.frames == 0;
}

static void simulation_advanced(void *context) {
    const Running *running = context;
    Variation *variation = running->variation;
    if (variation->shows_partial_results &&
        (job_snapshot_is_due(variation->job) || has_first_frames(running))) {
        keep_result(running);
        variation->progress =
            label("simulating %.0f %%", floor(100.0 * share_simulated(variation)));
        variation_publish(variation);
    }
    job_wait_while_paused(variation->job);
}

static Status simulate_point(Variation *variation, Point *point) {
    Running running = {variation, point, result_copy(point->result)};
    const Progress progress = {job_stop_flag(variation->job), simulation_advanced, &running};
    const Status status = variation->simulate != NULL
                              ? variation->simulate(variation, running.result, &progress)
                              : simulate(running.result, &progress);
    keep_result(&running);
    shared_release(running.result);
    point->needs_simulation = status != STATUS_OK;
    if (status == STATUS_OK && !variation->shows_partial_results)
        variation_publish(variation);
    return status;
}

Status variation_run(Variation *variation) {
    Status status = variation_analyse(variation);
    for (size_t i = 0; i < variation->count && status == STATUS_OK; i++)
        if (variation->points[i].needs_simulation)
            status = simulate_point(variation, &variation->points[i]);
    return status;
}

Status variation_run_answer(Variation *variation, size_t answer) {
    Point *point = &variation->points[answer];
    shared_release(point->result);
    point->result = NULL;
    point->is_simulated = point->needs_simulation = true;
    variation->fits_codes = false;
    const Status status = variation_analyse(variation);
    if (status != STATUS_OK)
        return status;
    variation->progress = label("simulating");
    variation_publish(variation);
    return variation_run(variation);
}

Status variation_finish(Variation *variation, Status status) {
    variation->progress = label("%s", "");
    if (status == STATUS_OK)
        variation_publish(variation);
    for (size_t i = 0; i < variation->count; i++) {
        shared_release(variation->points[i].settings);
        shared_release(variation->points[i].result);
    }
    free(variation->points);
    return status;
}

Status variation_simulate_rates(const Variation *variation, Result *result,
                                const Progress *progress) {
    (void)variation;
    return simulate_rates(result, progress);
}

/* ---- Ranges of values ---- */

static void add_value(Range *range, const char *value) {
    range->values = grow(range->values, range->count, sizeof(char *));
    range->values[range->count++] = copy_string(value);
}

static bool parse_steps(char *text, Range *range, Problem *problem) {
    const Label shown = quoted(text);
    double numbers[3];
    size_t count = 0;
    for (char *rest = text; rest != NULL; count++)
        if (count == 3 || !value_parse_number(range->setting, strsep(&rest, ":"), &numbers[count]))
            return reject(problem, "%s is not START:STEP:STOP", shown.text);
    if (count < 2)
        return reject(problem, "%s is not START:STEP:STOP", shown.text);
    const double start = numbers[0];
    const double step = count == 3 ? numbers[1] : 1.0;
    const double steps = floor((numbers[count - 1] - start) / step + 1e-9);
    if (step == 0.0 || !(steps >= 0.0))
        return reject(problem, "%s never gets from START to STOP; the order is START:STEP:STOP",
                      shown.text);
    if (steps >= MAX_SWEEP_POINTS)
        return reject(problem, "%s has more than %d points", shown.text, MAX_SWEEP_POINTS);
    for (size_t i = 0; i <= (size_t)steps; i++) {
        const double value = start + (double)i * step;
        add_value(range, label("%.13g", fabs(value) < 1e-9 * fabs(step) ? 0.0 : value).text);
    }
    return true;
}

bool range_parse(const char *text, Range *range, Problem *problem) {
    *range = (Range){0};
    const char *equals = strchr(text, '=');
    if (equals == NULL)
        return reject(problem, "%s is not KEY=START:STEP:STOP or KEY=a,b,c", quoted(text).text);
    range->setting = setting_find(label("%.*s", (int)(equals - text), text).text, problem);
    if (range->setting == NULL)
        return false;
    if ((range->setting->flags & SETTING_LOCAL) || range->setting == setting_named("title"))
        return reject(problem, "%s does not affect the results, so it cannot be swept",
                      range->setting->name);

    char *copy = copy_string(equals + 1);
    const bool is_number = range->setting->kind == KIND_REAL || range->setting->kind == KIND_COUNT;
    bool good = true;
    if (is_number && strchr(copy, ':') != NULL)
        good = parse_steps(copy, range, problem);
    else
        for (char *rest = copy; rest != NULL;)
            add_value(range, trim(strsep(&rest, ",")));
    free(copy);
    return good;
}

void range_free(Range *range) {
    for (size_t i = 0; i < range->count; i++)
        free(range->values[i]);
    free(range->values);
    *range = (Range){0};
}

/* ---- The operating point ---- */

Label overview_progress(const Overview *overview) {
    const Label symbols = number_abbreviated((double)overview->result->symbols);
    const double percent = floor(100.0 * result_share_done(overview->result));
    const CodedTotal *coded = &overview->result->coded;
    if (overview->is_done)
        return overview->result->symbols > 0 ? label("done  %s symbols", symbols.text)
                                             : label("done  no simulation");
    return coded->frames < coded->frames_planned
               ? label("decoding %.0f %%  %s frames", percent,
                       number_abbreviated((double)coded->frames).text)
               : label("simulating %.0f %%  %s symbols", percent, symbols.text);
}

static const void *overview_snapshot(const Variation *variation) {
    const Point *point = variation->points;
    Overview *overview = shared_new_holding(sizeof *overview, point->result);
    overview->is_done = !point->needs_simulation;
    return overview;
}

static Status run_overview(Job *job, const void *settings) {
    Variation variation = {
        .job = job, .snapshot = overview_snapshot, .shows_partial_results = true};
    variation_add(&variation, shared_retain(settings), false);
    return variation_finish(&variation, variation_run_answer(&variation, 0));
}

void overview_start(Worker *worker, const Settings *settings) {
    worker_submit(worker, run_overview, shared_retain(settings));
}
