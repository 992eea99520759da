/* The receivers for fading, where each stage estimates the channel anew. The layers already decided
 * serve as its training symbols. Under flat fading there is one gain and no ISI to remove. Under
 * multipath fading each fade has its own taps, and so its own filter. */
#ifndef ISILAB_MODELS_MLC_TRACKER_H
#define ISILAB_MODELS_MLC_TRACKER_H

#include "models/mlc/transmission.h"

#include <complex.h>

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

/* One fade of several taps, as a stage sees it. The arrays are its unnormalised DFTs. */
typedef struct {
    size_t frequencies;
    size_t floats; /* in each array, with the zeros that make it a multiple of 32 */
    const float *received, *response, *pilots, *decided;
    float noise, power, later_power;
    float error;     /* the variance of the estimated response */
    float own_share; /* how far a frequency's conj(decided) times its residual moved the estimate */
} FadeStage;

typedef struct {
    /* Fills in the observations: of the pilots alone if `use_decisions` is 0, and of the decided
     * layers too if it is 1. `undecoded` is the power of the other layers. */
    void (*observe)(const Tracking *tracking, float use_decisions, float undecoded);

    /* Makes the estimates from them, for a gain that is constant over `coherence` symbols. */
    void (*smooth_blocks)(const Tracking *tracking, size_t coherence);

    /* Cancels the known layers with the estimated gain, whose error it counts as noise. */
    void (*llrs)(const Tracking *tracking, float amplitude, float later_power, float *llrs);

    /* Cancels what is known of a fade and applies the LMMSE filter. After an unnormalised inverse
     * DFT, the LLRs are that output times twice the layer's amplitude over *disturbance. */
    void (*filter)(const FadeStage *stage, float *output, float *scratch, float *disturbance);

    /* product = conj(a) * b, and the sum of the squares. `count` floats, a multiple of 32. */
    void (*correlate)(const float *a, const float *b, size_t count, float *product);
    void (*energy)(const float *signal, size_t count, float *sum);

    /* scaled = factor * signal, for any count. */
    void (*scale)(const float *signal, float factor, size_t count, float *scaled);
} TrackerKernels;

/* The inner loops for each instruction set, fastest first from rank 0. Null past the last. */
const TrackerKernels *tracker_kernels(size_t rank);

/* Their LLRs are 0 at the pilots, which carry no data, and in the guards. */
extern const LayerEqualiser TRACKER, MULTIPATH_TRACKER;

/* The estimates of the gain that the latest stage used. */
GainEstimates tracker_estimates(const void *workspace);

/* The same for the taps, one fade after another. */
const double complex *multipath_tracker_estimates(const void *workspace);

static inline double complex signal_at(const float *signal, size_t k) {
    return (double)signal[2 * k] + (double)signal[2 * k + 1] * (double complex)I;
}

#endif
