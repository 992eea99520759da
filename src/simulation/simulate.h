/* Runs the receiver on samples, over all threads, and fills in a result. Each transmission is
 * seeded by its number and they are tallied in order, so the outcome does not depend on the
 * threads. */
#ifndef ISILAB_SRC_SIMULATION_SIMULATE_H
#define ISILAB_SRC_SIMULATION_SIMULATE_H

#include "src/results/result.h"
#include "src/simulation/progress.h"

Status simulate_rates(Result *result, const Progress *progress);

/* The rates, and the frames of real codes if there are any. */
Status simulate(Result *result, const Progress *progress);

#endif
