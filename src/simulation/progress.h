/* How long work reports back. */
#ifndef ISILAB_SRC_SIMULATION_PROGRESS_H
#define ISILAB_SRC_SIMULATION_PROGRESS_H

#include "src/worker/worker.h"

/* Any member may be null. */
typedef struct {
    const Cancel *cancel;
    void (*advanced)(void *context); /* before each round, when the result is safe to read */
    void *context;
} Progress;

void progress_report(const Progress *progress);

/* Reports nothing, but lets the job be cancelled and paused. */
Progress progress_of_side_job(Job *job);

#endif
