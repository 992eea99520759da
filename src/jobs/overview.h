/* The worker's main job: the operating point. */
#ifndef ISILAB_SRC_JOBS_OVERVIEW_H
#define ISILAB_SRC_JOBS_OVERVIEW_H

#include "src/results/result.h"
#include "src/worker/worker.h"

/* A snapshot, and a shared object. */
typedef struct {
    const Result *result;
    bool is_done;
} Overview;

/* Such as "simulating 62 %  620k symbols". */
Label overview_progress(const Overview *overview);

void overview_start(Worker *worker, const Settings *settings);

#endif
