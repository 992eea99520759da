/* The FIR channel y(k) = sum_i h(i) x(k-i) + w(k), and the link that is built on it.
 *
 * "The paper" in this folder is Chen, Li and Collins, "A Capacity Achieving and Low Complexity
 * Multilevel Coding Scheme for ISI Channels". */
#ifndef ISILAB_MODELS_CHANNEL_CHANNEL_H
#define ISILAB_MODELS_CHANNEL_CHANNEL_H

#include "models/channel/fading.h"
#include "models/status.h"

#include <stddef.h>

/* Immutable once created. Both arrays have two planes (see planes.h); for real taps the second is
 * zero. */
typedef struct {
    size_t length;           /* Lh + 1 */
    size_t planes;           /* in use: 1 or 2 */
    double *taps;            /* scaled to unit energy, so that SNR = 1 / noise variance */
    double *autocorrelation; /* lags 0 .. Lh: the first row of H H^H */
} Channel;

/* What every stage of the receiver has in common. Powers and the noise variance are per real
 * dimension, and the transmit power is 1. */
typedef struct {
    const Channel *channel; /* borrowed */
    double noise_variance;
    size_t filter_length; /* 2 Lg + 1 */
    size_t delay;         /* d: the filter sees y(k+d-Lg) .. y(k+d+Lg) */
    Fading fading;        /* with it, the channel is the single tap 1 */
} Link;

/* Copies taps of any scale, finite and not all zero. `imaginary` is null for real ones. The caller
 * destroys *channel. */
Status channel_create(const double *real, const double *imaginary, size_t length,
                      Channel **channel);
void channel_destroy(Channel *channel);

/* The energy centroid of the taps, rounded half up: the default delay. */
size_t channel_centroid(const Channel *channel);

/* The share of the taps' energy that a filter of this length sees at this delay. */
double channel_energy_seen(const Channel *channel, size_t filter_length, size_t delay);

/* An upper bound on |H|^2 at every frequency. */
double channel_gain_bound(const Channel *channel);

/* |H|^2 at a frequency in cycles per symbol. Its mean over frequency is 1. */
double channel_power_gain(const Channel *channel, double frequency);

/* The first of the largest samples. `imaginary` may be null. */
size_t channel_peak_index(const double *real, const double *imaginary, size_t count);

bool link_is_valid(const Link *link);

#endif
