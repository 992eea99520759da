/* Measurements inside the running receiver. Each takes a transmission that has been drawn. */
#ifndef ISILAB_MODELS_TRANSMISSION_PROBE_H
#define ISILAB_MODELS_TRANSMISSION_PROBE_H

#include "models/transmission/transmission.h"

enum { HISTOGRAM_BINS = 240, TRACE_SAMPLES = 96 };

/* One stage of the canceller. Set the first three fields and zero the rest. */
typedef struct {
    size_t layer;
    double low, high; /* the histogram's range */

    uint64_t samples;
    uint64_t counts[HISTOGRAM_BINS]; /* of the equaliser's output times the sent sign */
    uint64_t errors;                 /* outputs of the wrong sign */
    double received_energy;
    double residual_energy; /* after the earlier layers are cancelled */
    double received[TRACE_SAMPLES], residual[TRACE_SAMPLES]; /* from the first transmission */
} Probe;

Status probe_stage(Probe *probe, Transmission *transmission, const Cancel *cancel);

/* Every stage of the tracker. It adds the mean square error of each one's estimate to
 * errors[layer]. Unless `sizes` is null, it writes there TRACE_SAMPLES of |g|, `stride` symbols
 * apart, and then as many of each stage's estimate. */
Status probe_tracking(Transmission *transmission, size_t stride, const Cancel *cancel,
                      double *errors, double *sizes);

#endif
