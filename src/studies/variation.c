#include "src/studies/variation.h"

#include "src/util/memory.h"
#include "src/util/parallel.h"

#include <math.h>
#include <stdlib.h>

Point *variation_add(Variation *variation, const Settings *settings, bool is_simulated) {
    variation->points = grow(variation->points, variation->count, sizeof(Point));
    Point *point = &variation->points[variation->count++];
    *point = (Point){.settings = settings};
    if (is_simulated)
        point_request_simulation(point);
    return point;
}

Point *variation_add_result(Variation *variation, const Result *result) {
    Point *point = variation_add(variation, shared_retain(result->settings), false);
    point->result = shared_retain(result);
    return point;
}

void point_request_simulation(Point *point) {
    point->is_simulated = point->needs_simulation = true;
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
} Batch;

static Status analyse_point(void *context, size_t thread, size_t index) {
    (void)thread;
    const Batch *batch = context;
    Point *point = &batch->points[index];
    Result *result = NULL;
    if (point->result != NULL)
        return STATUS_OK;
    const Status status = result_analyse(point->settings, batch->stop, &result);
    point->result = result;
    return status;
}

Status variation_analyse(Variation *variation) {
    Status status = STATUS_OK;
    bool has_news = false;
    for (size_t first = 0; first < variation->count && status == STATUS_OK; first++) {
        Batch batch = {&variation->points[first], job_stop_flag(variation->job)};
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

static void simulation_advanced(void *context) {
    const Running *running = context;
    Variation *variation = running->variation;
    if (variation->shows_partial_results && job_snapshot_is_due(variation->job)) {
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
