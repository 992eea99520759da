/* Capacities of the Gaussian ISI channel in bits per real channel use, at transmit power 1. */
#ifndef ISILAB_MODELS_CHANNEL_CAPACITY_H
#define ISILAB_MODELS_CHANNEL_CAPACITY_H

#include "models/channel/spectrum.h"

/* With i.i.d. Gaussian input: the mean over frequency of log2(1 + |H|^2 / noise) / 2. */
double capacity_iid(const Spectrum *spectrum, double noise_variance);

/* With the best input spectrum. */
double capacity_waterfilling(const Spectrum *spectrum, double noise_variance);

/* That spectrum is this level less noise / |H|^2, where that is positive. */
double capacity_water_level(const Spectrum *spectrum, double noise_variance);

/* q(S) of an endless LMMSE filter. Its integral from 0 to 1 is 2 ln 2 times capacity_iid. */
double capacity_endless_gain(const Spectrum *spectrum, double noise_variance,
                             double undecoded_power);

#endif
