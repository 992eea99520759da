/* Flat Rayleigh fading of unit mean gain, y(k) = g(k) x(k) + w(k), on a complex signal. */
#ifndef ISILAB_MODELS_CHANNEL_FADING_H
#define ISILAB_MODELS_CHANNEL_FADING_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    FADING_OFF,
    FADING_BLOCK,     /* g holds for a coherence time, and is then drawn afresh */
    FADING_CORRELATED /* Gauss-Markov: its correlation falls to 1/e over a coherence time */
} FadingKind;

/* What the receiver's estimate of g is made from. */
typedef enum { TRAINING_LAYERS, TRAINING_PILOTS, TRAINING_GENIE, TRAINING_COUNT } Training;

/* All zero for none. */
typedef struct {
    FadingKind kind;
    size_t coherence; /* symbols */
    size_t pilots;    /* in each coherence time, and fewer than that */
    Training training;
} Fading;

/* In bits per complex use, for a receiver that knows g. */
double fading_capacity(double noise_variance);

/* The symbols of a simulated block, and how many at each end of it only serve the estimate. */
size_t fading_block_length(const Fading *fading);
size_t fading_guard(const Fading *fading);

/* The pilots are spread evenly. */
static inline bool fading_is_pilot(const Fading *fading, size_t phase) {
    return (phase * fading->pilots + fading->coherence / 2) % fading->coherence < fading->pilots;
}

#endif
