/* Tests of whether samples are plausible as the pulse response of a channel, which rises from zero
 * and dies away again. */
#ifndef ISILAB_MODELS_CHANNEL_PLAUSIBLE_H
#define ISILAB_MODELS_CHANNEL_PLAUSIBLE_H

#include "models/channel/samples.h"

#include <stdbool.h>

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
