/* Side jobs for the views that explain. Each takes an Inspection as its input. */
#ifndef ISILAB_SRC_COMPUTE_EXPLAIN_H
#define ISILAB_SRC_COMPUTE_EXPLAIN_H

#include "models/allocation/constellation.h"
#include "models/rates/staircase.h"
#include "src/compute/inspect.h"

enum { GAIN_POINTS = 241 };

/* A snapshot, and a shared object. */
typedef struct {
    double powers[GAIN_POINTS], gains[GAIN_POINTS]; /* S and q(S) of an endless filter */
    size_t count;
    double *edges, *heights; /* as staircase_trace gives them */
} Staircase;

Status inspect_staircase(Job *job, const void *inspection);

/* Its snapshot is a Constellation. */
Status inspect_constellation(Job *job, const void *inspection);

#endif
