/* Side jobs that look more closely at a result, for the views that need it. Each takes an
 * Inspection as its input. */
#ifndef ISILAB_SRC_STUDIES_INSPECT_H
#define ISILAB_SRC_STUDIES_INSPECT_H

#include "models/mlc/probe.h"
#include "src/simulation/result.h"
#include "src/util/worker.h"

/* A shared object. */
typedef struct {
    const Result *result;
    size_t layer; /* from 0 */
} Inspection;

const Inspection *inspection_new(const Result *result, size_t layer);

/* One stage of the receiver, from inside. Complex taps are given by their size. A snapshot, and a
 * shared object. */
typedef struct {
    size_t filter_length, response_length;
    double *filter;         /* the paper's g_m */
    ptrdiff_t filter_start; /* entry 0 multiplies y(k + filter_start) */
    double *response;       /* of channel and filter together */
    size_t cursor;

    /* The equaliser's output times the sent sign, in units of its disturbance's deviation. */
    uint64_t samples;
    double output_low, output_high;
    double density[HISTOGRAM_BINS]; /* measured */
    double assumed[HISTOGRAM_BINS]; /* the paper's Gaussian */

    /* The start of the first block, and the mean squares over all blocks. */
    double received[TRACE_SAMPLES], residual[TRACE_SAMPLES];
    double received_power, residual_power;
    double error_rate; /* of hard decisions on the output */
} StageDetail;

Status inspect_stage(Job *job, const void *inspection);

#endif
