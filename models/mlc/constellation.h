/* The amplitudes that the transmitter sends: their distribution, and their peak-to-average
 * ratio. */
#ifndef ISILAB_MODELS_MLC_CONSTELLATION_H
#define ISILAB_MODELS_MLC_CONSTELLATION_H

#include "models/mlc/modem.h"

enum { CONSTELLATION_POINTS = 4096 };

typedef struct {
    size_t count;
    bool is_exact; /* otherwise there were too many points, and near ones were merged */
    double amplitudes[CONSTELLATION_POINTS]; /* rising */
    double probabilities[CONSTELLATION_POINTS];
    double peak;     /* the largest amplitude */
    double kurtosis; /* 3 for a Gaussian, 1.8 for a uniform density, 1 for BPSK */
} Constellation;

/* Finds the distribution of the sum of the layers' +-sqrt(P_m). */
Status constellation_find(const double *powers, size_t layers, Constellation *constellation);

/* The distance between the points if it is the same throughout, or else 0. */
double constellation_spacing(const Constellation *constellation);

/* The probability of an amplitude at or below this one. */
double constellation_cumulative(const Constellation *constellation, double amplitude);

/* The same, and the density, for the Gaussian of equal power. */
double gaussian_cumulative(double amplitude);
double gaussian_density(double amplitude);

/* Measures the power that one sample in 10000 exceeds, over the mean. It takes the first `floats`
 * of each signal that the modem makes, after the transmit filter if that is not null. With
 * `is_complex` a sample is a pair of floats, and otherwise each float is one. */
Status peak_to_average(Modem *modem, size_t floats, bool is_complex, Taps *transmit_filter,
                       uint64_t seed, double *ratio);

#endif
