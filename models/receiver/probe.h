/* Measurements inside one stage of the running receiver. */
#ifndef ISILAB_MODELS_RECEIVER_PROBE_H
#define ISILAB_MODELS_RECEIVER_PROBE_H

#include "models/receiver/receiver.h"

enum { HISTOGRAM_BINS = 240, TRACE_SAMPLES = 96 };

/* Set the first three fields and zero the rest. */
typedef struct {
    size_t layer;
    double low, high; /* the histogram's range */

    uint64_t samples;
    uint64_t counts[HISTOGRAM_BINS]; /* of the equaliser's output times the sent sign */
    uint64_t errors;                 /* outputs of the wrong sign */
    double received_energy;
    double residual_energy; /* after the earlier layers are cancelled */
    double received[TRACE_SAMPLES], residual[TRACE_SAMPLES]; /* from the first frame */
} Probe;

/* Takes a transmitted frame through all the stages of a fading link. It adds the mean square error
 * of each one's estimate to errors[layer]. Unless `sizes` is null, it writes there TRACE_SAMPLES of
 * |g|, `stride` symbols apart, and then as many of each stage's estimate. */
Status probe_tracking(const Receiver *receiver, Frame *frame, size_t stride, const Cancel *cancel,
                      double *errors, double *sizes);

/* Takes a transmitted frame as far as the probe's stage, which must be designed. */
Status probe_frame(Probe *probe, const Receiver *receiver, Frame *frame, const Cancel *cancel);

#endif
