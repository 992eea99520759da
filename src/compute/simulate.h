/* Runs the receiver on samples, over all threads, and fills in a result's simulated rates. */
#ifndef ISILAB_SRC_COMPUTE_SIMULATE_H
#define ISILAB_SRC_COMPUTE_SIMULATE_H

#include "src/compute/result.h"
#include "src/worker/worker.h"

/* How long work reports back. Any member may be null. */
typedef struct {
    const Cancel *cancel;
    void (*advanced)(void *context); /* before each round, when the result is safe to read */
    void *context;
} Progress;

void progress_report(const Progress *progress);

/* Reports nothing, but lets the job be cancelled and paused. */
Progress progress_of_side_job(Job *job);

/* Frame i is seeded from (seed, i) and the frames are tallied in order, so the outcome does not
 * depend on the threads. */
Status simulate_rates(Result *result, const Progress *progress);

/* The rates, and the frames of real codes if there are any. */
Status simulate(Result *result, const Progress *progress);

#endif
