/* A background job that compares the receiver's three ways to estimate a fading gain: the choices
 * of the setting `training`. Its input is an Inspection. */
#ifndef ISILAB_SRC_STUDIES_TRAINING_H
#define ISILAB_SRC_STUDIES_TRAINING_H

#include "models/dsp/tally.h"
#include "models/mlc/link.h"
#include "src/util/worker.h"

/* The job's snapshot, a shared object. The arrays are indexed by Training. */
typedef struct {
    size_t stride;                   /* symbols between the samples of a trace */
    double *sizes[TRAINING_COUNT];   /* a trace of |g|, then of each stage's estimate; null for the
                                        genie */
    double *errors[TRAINING_COUNT];  /* each stage's mean square error; null for the genie */
    Estimate totals[TRAINING_COUNT]; /* NaN until each is simulated */
} TrainingComparison;

Status inspect_training(Job *job, const void *inspection);

#endif
