/* A frame's way through flat fading. The frame and the receiver call these in place of their
 * filters: what a stage must work out is then the gain, not the ISI. */
#ifndef ISILAB_MODELS_RECEIVER_TRACKING_H
#define ISILAB_MODELS_RECEIVER_TRACKING_H

#include "models/receiver/medium.h"
#include "models/receiver/random.h"

/* What is believed of the gain at one symbol. */
typedef struct {
    float real, imaginary;
    float variance;
} Belief;

/* A workspace. Signals are complex, in time, with power 1 in each part. */
typedef struct {
    const Medium *medium;
    float *gains;     /* the true ones */
    float *known;     /* the pilots, and the layers decoded so far */
    Belief *beliefs;  /* of the latest stage; a symbol's own sample has no part in its belief */
    Belief *evidence; /* scratch */
    bool *is_pilot;
    bool has_beliefs;
} Tracker;

/* Null if memory is short. */
Tracker *tracker_create(const Medium *medium);
void tracker_destroy(Tracker *tracker);

/* `scratch` holds a frame's length of words. */
void tracker_draw_gains(Tracker *tracker, Random *random, uint32_t *scratch);

/* Puts the pilots in place of the data, and adds the faded signal to `received`. */
void tracker_send(Tracker *tracker, const float *signal, float *received);

/* Estimates the gain anew, cancels what is known, and writes the layer's LLRs: 0 at a pilot, which
 * so carries nothing, and in the guards. */
void tracker_compute_llrs(Tracker *tracker, const float *received, size_t layer, float *llrs);

#endif
