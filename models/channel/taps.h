/* The impulse response h(0) .. h(Lh) of a channel or a filter, and what is computed from it. */
#ifndef ISILAB_MODELS_CHANNEL_TAPS_H
#define ISILAB_MODELS_CHANNEL_TAPS_H

#include "models/dsp/status.h"

#include <stddef.h>

/* Immutable once created. Both arrays have two planes (see dft.h). Real taps have 0 in the
 * second. */
typedef struct {
    size_t length;           /* Lh + 1 */
    size_t planes;           /* in use: 1 or 2 */
    double *values;          /* scaled to unit energy, so that SNR = 1 / noise variance */
    double *autocorrelation; /* lags 0 .. Lh: the first row of H H^H */
} Taps;

/* Copies taps of any scale, finite and not all zero. `imaginary` is null for real ones. The caller
 * destroys *taps. */
Status taps_create(const double *real, const double *imaginary, size_t length, Taps **taps);
void taps_destroy(Taps *taps);

/* Two responses one after the other. *energy is that of the result before it is scaled. */
Status taps_convolve(const Taps *first, const Taps *second, Taps **both, double *energy);

/* Null if memory is short. The caller destroys it. */
Taps *taps_copy(const Taps *taps);
bool taps_equal(const Taps *a, const Taps *b);

/* h(index), which is 0 past the last tap. */
double _Complex taps_at(const Taps *taps, size_t index);

/* |h(index)|^2 */
double taps_power(const Taps *taps, size_t index);

/* The energy centroid of the taps, rounded half up: the default delay. */
size_t taps_centroid(const Taps *taps);

/* The share of the taps' energy that a filter of this length sees at this delay. */
double taps_energy_seen(const Taps *taps, size_t filter_length, size_t delay);

/* An upper bound on |H|^2 at every frequency. */
double taps_gain_bound(const Taps *taps);

/* |H|^2 at a frequency in cycles per symbol. Its mean over frequency is 1. */
double taps_power_gain(const Taps *taps, double frequency);

/* The index of the largest sample, or of the first of several. `imaginary` may be null. */
size_t taps_peak_index(const double *real, const double *imaginary, size_t count);

#endif
