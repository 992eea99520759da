/* The main background job, which analyses and simulates the link at the user's present settings. */
#ifndef ISILAB_SRC_STUDIES_OVERVIEW_H
#define ISILAB_SRC_STUDIES_OVERVIEW_H

#include "src/simulation/result.h"
#include "src/util/worker.h"

/* The job's snapshot, a shared object. */
typedef struct {
    const Result *result;
    bool is_done;
} Overview;

/* The status line, such as "simulating 62 %  620k symbols". */
Label overview_progress(const Overview *overview);

void overview_start(Worker *worker, const Settings *settings);

#endif
