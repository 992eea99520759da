/* The receiver for flat fading, where each stage estimates the channel's gain and has no ISI to
 * remove. The layers already decided serve as its training symbols. */
#ifndef ISILAB_MODELS_MLC_TRACKER_H
#define ISILAB_MODELS_MLC_TRACKER_H

#include "models/mlc/transmission.h"

/* The posterior mean and variance of the gain at each symbol. */
typedef struct {
    float *real, *imaginary, *variance;
} GainEstimates;

/* conj(d) y / N and |d|^2 / N at each symbol, for a known part d in a disturbance of variance N. */
typedef struct {
    float *real, *imaginary, *precision;
} GainObservations;

typedef struct {
    size_t length; /* symbols */
    const float *received;
    float *known;           /* the layers decided so far */
    float *is_data;         /* 1, or 0 for a pilot */
    float *is_counted;      /* 1 for data outside the guards, or else 0 */
    GainEstimates estimate; /* of the latest stage; a symbol's own sample is left out */
    GainObservations observations;
    float noise;
} Tracking;

typedef struct {
    /* Fills in the observations: of the pilots alone if `use_decisions` is 0, and of the decided
     * layers too if it is 1. `undecoded` is the power of the other layers. */
    void (*observe)(const Tracking *tracking, float use_decisions, float undecoded);

    /* Makes the estimates from them, for a gain that is constant over `coherence` symbols. */
    void (*smooth_blocks)(const Tracking *tracking, size_t coherence);

    /* Cancels the known layers with the estimated gain, whose error it counts as noise. */
    void (*llrs)(const Tracking *tracking, float amplitude, float later_power, float *llrs);
} TrackerKernels;

/* The inner loops for each instruction set, fastest first from rank 0. Null past the last. */
const TrackerKernels *tracker_kernels(size_t rank);

/* Its LLRs are 0 at the pilots, which carry no data, and in the guards. */
extern const LayerEqualiser TRACKER;

/* The estimates of the gain that the latest stage used. */
GainEstimates tracker_estimates(const void *workspace);

#endif
