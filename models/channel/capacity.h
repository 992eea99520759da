/* The power spectrum of an ISI channel, and the capacities that follow from it. They are in bits
 * per real channel use, at transmit power 1. */
#ifndef ISILAB_MODELS_CHANNEL_CAPACITY_H
#define ISILAB_MODELS_CHANNEL_CAPACITY_H

#include "models/channel/cache.h"
#include "models/channel/noise.h"

typedef struct {
    double gain;   /* |H|^2 */
    double weight; /* the weights sum to 1 */
} SpectrumNode;

/* The channel and the noise at a node, before whitening. */
typedef struct {
    double gain;
    NoiseDensity noise;
} PhysicalNode;

/* A quadrature rule: the mean over frequency of f(|H|^2) is sum_i weight_i f(gain_i). The nodes
 * crowd around spectral nulls, so one rule serves every SNR up to 60 dB. */
typedef struct Spectrum Spectrum;
struct Spectrum {
    size_t count;
    SpectrumNode *nodes;    /* followed by zeros, up to a whole vector */
    PhysicalNode *physical; /* one for each node; null in white noise */
    /* May be null. A far shorter rule for an f that is smooth, which rules out water-filling. */
    const Spectrum *condensed;
};

/* The caller destroys *spectrum. It does not refer to the channel. */
Status spectrum_create(const Taps *taps, Spectrum **spectrum);
void spectrum_destroy(Spectrum *spectrum);

/* The same in a noise that may be null for white, and for an SNR that may be above 60 dB. */
Status spectrum_create_in_noise(const Taps *taps, const Noise *noise, double noise_variance,
                                Spectrum **spectrum);

/* The same in white noise, for a cache. */
Recipe spectrum_recipe(Taps *taps, double noise_variance);

/* Makes the gains sigma^2 |H|^2 / N, which the functions below need in a noise that is not white.
 * They then hold at this noise variance only, unless the crosstalk is left out. */
void spectrum_whiten(Spectrum *spectrum, double noise_variance, bool with_crosstalk);

/* With i.i.d. Gaussian input: the mean over frequency of log2(1 + |H|^2 / noise) / 2. */
double capacity_iid(const Spectrum *spectrum, double noise_variance);

/* With the best input spectrum, which is found by water-filling. */
double capacity_waterfilling(const Spectrum *spectrum, double noise_variance);

/* That spectrum is this level less noise / |H|^2, where that is positive. */
double capacity_water_level(const Spectrum *spectrum, double noise_variance);

/* The gain q(S) of an LMMSE filter of infinite length (see lmmse.h). Its integral from 0 to 1 is 2
 * ln 2 times capacity_iid. */
double infinite_length_gain(const Spectrum *spectrum, double noise_variance,
                            double undecoded_power);

#endif
