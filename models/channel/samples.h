/* From a response in time, or a list of paths, to symbol-spaced taps. */
#ifndef ISILAB_MODELS_CHANNEL_SAMPLES_H
#define ISILAB_MODELS_CHANNEL_SAMPLES_H

#include "models/dsp/status.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t count;
    double *real, *imaginary; /* the second is null for real ones */
    const double *times;      /* rising; null where they are 0, 1, 2, ... */
} Samples;

/* Zeroed. The caller frees both parts, whether this succeeds or not. */
Status samples_allocate(Samples *samples, size_t count, bool is_complex);

/* What was put in to get the samples. */
typedef enum { RESPONSE_PULSE, RESPONSE_IMPULSE, RESPONSE_STEP } ResponseKind;

/* Taps one `period` apart, in the phase of the pulse response's peak, with straight lines between
 * the samples. An impulse response is first summed over one period, and a step response has itself
 * a period earlier taken off. If that gives more than `most`, only taps->count is set. */
Status samples_to_taps(const Samples *samples, ResponseKind kind, double period, size_t most,
                       Samples *taps);

/* The level that a step starts from: that of its first samples if they are flat, and otherwise 0.
 */
double samples_baseline(const Samples *samples, const double *part);

/* Whether a pulse response has a separate peak between two of those taps, which they then miss.
 * *size gets its share of the highest. */
bool samples_hide_echo(const Samples *samples, double period, double *size);

/* Paths whose `times` are their delays, through a raised-cosine pulse of roll-off 0.25. They have
 * these gains, or with `are_powers` the roots of these, times complex Gaussians drawn from `draw`
 * unless that is 0. The delays need not rise. */
Status paths_to_taps(const Samples *paths, bool are_powers, uint64_t draw, double period,
                     size_t most, Samples *taps);

#endif
