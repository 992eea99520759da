/* The worker's main job: the operating point. */
#ifndef ISILAB_SRC_STUDIES_OVERVIEW_H
#define ISILAB_SRC_STUDIES_OVERVIEW_H

#include "src/simulation/result.h"
#include "src/util/worker.h"

/* A snapshot, and a shared object. */
typedef struct {
    const Result *result;
    bool is_done;
} Overview;

/* Such as "simulating 62 %  620k symbols". */
Label overview_progress(const Overview *overview);

void overview_start(Worker *worker, const Settings *settings);

#endif
