/* Noise that is not white: coloured by a filter g, or joined by crosstalk from aggressors that send
 * independent Gaussian symbols of the victim's power. Its spectrum is
 *
 *     N(f) = sigma^2 |G(f)|^2 / |g|^2 + sum over the aggressors of |X(f)|^2 / |h|^2,
 *
 * where h are the victim's taps. So only the first term follows the SNR. */
#ifndef ISILAB_MODELS_CHANNEL_NOISE_H
#define ISILAB_MODELS_CHANNEL_NOISE_H

#include "models/channel/taps.h"

enum { MAX_AGGRESSORS = 32, MAX_WHITENING_ORDER = 4096 };

/* Where |G|^2 / |g|^2 would fall below this, that much of the noise is taken to be white. Otherwise
 * a zero of G would give the whitened channel infinite energy. */
static const double NOISE_FLOOR = 1e-6;

/* Taps on the scale that they were given in. The arrays are borrowed. */
typedef struct {
    size_t count;
    const double *real, *imaginary; /* the second is null for real taps */
} RawTaps;

/* If it is all zeros, the noise is white and there is no crosstalk. */
typedef struct {
    RawTaps filter; /* g, of any scale */
    size_t aggressor_count;
    RawTaps aggressors[MAX_AGGRESSORS]; /* on the scale of the victim's taps */
} NoiseSources;

/* The two terms of N(f) as autocorrelations, E[n(k + lag) conj(n(k))]. */
typedef struct {
    size_t length; /* the lags are 0 .. length - 1 */
    size_t planes; /* 2 if any response is complex */
    bool has_floor;
    double _Complex *colour; /* 1 at lag 0 */
    double _Complex *crosstalk;
} Noise;

/* An aggressor's power over its victim's. Both may have any scale. */
double crosstalk_power(const RawTaps *aggressor, const RawTaps *victim);

/* *noise is null if the sources leave the noise white. The caller frees it. */
Status noise_create(const NoiseSources *sources, const RawTaps *victim, Noise **noise);

/* Turns the share NOISE_FLOOR of the coloured term into white noise. */
void noise_add_floor(Noise *noise);

static inline bool noise_has_crosstalk(const Noise *noise) {
    return noise != NULL && noise->crosstalk[0] != 0.0;
}

/* Of all the aggressors, over the signal's. The noise may be null. */
double noise_crosstalk_power(const Noise *noise);

/* Both terms at one frequency, the first for sigma^2 = 1. */
typedef struct {
    double colour, crosstalk;
} NoiseDensity;

/* At the frequencies k / count. With a finite `window` they are the powers at the outputs of a DFT
 * over so many samples, into which the neighbouring frequencies leak. */
Status noise_densities(const Noise *noise, double window, size_t count, NoiseDensity *densities);

/* The prediction error filter of the noise, which is causal and has minimum phase. */
typedef struct {
    Taps *filter;
    double output_variance; /* of the noise behind `filter` */
    size_t useful_length;   /* a filter of so many taps leaves under 0.3 % more noise */
} Whitener;

/* It is as long as it takes to whiten the noise, up to MAX_WHITENING_ORDER. The caller destroys
 * the filter. */
Status noise_design_whitener(const Noise *noise, double noise_variance, Whitener *whitener);

#endif
