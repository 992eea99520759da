/* The channel's power spectrum as a quadrature rule: the mean over frequency of f(|H|^2) is
 * sum_i weight_i f(gain_i). The nodes crowd around spectral nulls, so one rule serves every SNR up
 * to 60 dB. */
#ifndef ISILAB_MODELS_CHANNEL_SPECTRUM_H
#define ISILAB_MODELS_CHANNEL_SPECTRUM_H

#include "models/channel/taps.h"

typedef struct {
    double gain;   /* |H|^2 */
    double weight; /* the weights sum to 1 */
} SpectrumNode;

/* Immutable once created. */
typedef struct {
    size_t count;
    SpectrumNode *nodes;
} Spectrum;

/* The caller destroys *spectrum. It does not refer to the channel. */
Status spectrum_create(const Taps *taps, Spectrum **spectrum);
void spectrum_destroy(Spectrum *spectrum);

#endif
