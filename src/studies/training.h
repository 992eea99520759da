/* A side job: the three ways to know a fading gain, side by side. Its input is an Inspection. */
#ifndef ISILAB_SRC_STUDIES_TRAINING_H
#define ISILAB_SRC_STUDIES_TRAINING_H

#include "models/dsp/tally.h"
#include "models/mlc/link.h"
#include "src/util/worker.h"

/* A snapshot, and a shared object. */
typedef struct {
    size_t stride;                   /* symbols between the samples of a trace */
    double *sizes[TRAINING_COUNT];   /* a trace of |g|, then of each stage's estimate; null for the
                                        genie */
    double *errors[TRAINING_COUNT];  /* mean square, a stage; likewise */
    Estimate totals[TRAINING_COUNT]; /* NaN until each is simulated */
} TrainingComparison;

Status inspect_training(Job *job, const void *inspection);

#endif
