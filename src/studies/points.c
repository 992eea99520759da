#include "src/studies/points.h"

#include "src/simulation/simulate.h"
#include "src/util/memory.h"
#include "src/util/parallel.h"

#include <math.h>
#include <stdlib.h>

void points_add(Points *points, const Settings *settings, bool is_simulated) {
    points->points = grow(points->points, points->count, sizeof(Point));
    points->points[points->count++] = (Point){.settings = settings, .is_simulated = is_simulated};
}

void points_publish(Points *points) {
    Study *study = points->describe(points);
    study->progress = points->progress;
    job_publish(points->job, study);
}

static Status analyse_one(void *context, size_t thread, size_t index) {
    (void)thread;
    Points *points = context;
    Point *point = &points->points[points->first + index];
    Result *result = NULL;
    if (point->result != NULL)
        return STATUS_OK;
    const Status status = result_analyse(point->settings, job_stop_flag(points->job), &result);
    point->result = result;
    return status;
}

static void keep_running_result(Points *points) {
    shared_release(points->points[points->first].result);
    points->points[points->first].result = result_copy(points->running);
}

static void simulation_advanced(void *context) {
    Points *points = context;
    if (job_is_due(points->job)) {
        double done = 0.0;
        double planned = 0.0;
        keep_running_result(points);
        for (size_t i = 0; i < points->count; i++) {
            const Result *result = points->points[i].result;
            const double weight = points->points[i].is_simulated ? (double)result->layers : 0.0;
            done += weight * result_share_done(result);
            planned += weight;
        }
        points->progress = label("simulating %.0f %%", floor(100.0 * done / planned));
        points_publish(points);
    }
    job_rest(points->job);
}

Status points_run(Points *points) {
    const size_t threads = parallel_threads(points->points[0].settings->threads);
    Status status = STATUS_OK;
    for (points->first = 0; points->first < points->count && status == STATUS_OK;
         points->first += threads) {
        const size_t left = points->count - points->first;
        points->progress = label("computing %zu %%", 100 * points->first / points->count);
        if (points->first > 0 && job_is_due(points->job))
            points_publish(points);
        status = parallel_for(threads, left < threads ? left : threads, analyse_one, points);
    }
    for (points->first = 0; points->first < points->count && status == STATUS_OK; points->first++) {
        if (!points->points[points->first].is_simulated)
            continue;
        points->running = result_copy(points->points[points->first].result);
        status = simulate(points->running,
                          &(Progress){job_stop_flag(points->job), simulation_advanced, points});
        keep_running_result(points);
        shared_release(points->running);
    }
    return status;
}

Status points_finish(Points *points, Status status) {
    points->progress = label("%s", "");
    if (status == STATUS_OK)
        points_publish(points);
    for (size_t i = 0; i < points->count; i++) {
        shared_release(points->points[i].settings);
        shared_release(points->points[i].result);
    }
    free(points->points);
    return status;
}
