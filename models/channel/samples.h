/* Turns a sampled response into symbol-spaced taps, and tests whether samples
 * look like a pulse response at all. */
#ifndef ISILAB_MODELS_CHANNEL_SAMPLES_H
#define ISILAB_MODELS_CHANNEL_SAMPLES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "models/dsp/status.h"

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

/* ---- Whether samples are a pulse response ---- */

/* Tests of whether samples are plausible as the pulse response of a channel, which rises from zero
 * and dies away again. */

/* They are nearly all negative, and of the size of gains in dB. */
bool looks_like_decibels(const double *values, size_t count);

/* They leave their first level and settle at another that is far from zero. */
bool looks_like_step(const double *values, size_t count);

/* The level, well away from zero, on which they rest both before and after the pulse; or 0. */
double resting_level(const double *values, size_t count);

typedef enum {
    SHAPE_PLAUSIBLE,
    SHAPE_DECIBELS,
    SHAPE_INTERLEAVED, /* every other one rises evenly, as an index does */
    SHAPE_STEP,
    SHAPE_STEP_TO_ZERO, /* they start flat at their greatest level */
    SHAPE_RISING,
    SHAPE_OFFSET,     /* they end on a level that is not zero */
    SHAPE_UNDECAYING, /* their end is as strong as the rest */
    SHAPE_SMOOTH      /* they change so slowly that there must be several to a symbol */
} Shape;

/* The first of these that the samples have. Their times are not used. */
Shape samples_shape(const Samples *samples);

#endif
