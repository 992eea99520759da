/* One frame on its way through the link, and the transmitter and channel that fill it. */
#ifndef ISILAB_MODELS_RECEIVER_FRAME_H
#define ISILAB_MODELS_RECEIVER_FRAME_H

#include "models/receiver/tracking.h"

/* A workspace for one thread. */
typedef struct {
    const Medium *medium; /* borrowed */
    uint32_t *bits;       /* what each layer sent, or what it was decided to have sent */
    uint32_t *noise_bits; /* scratch */
    float *residual;      /* the DFT of the received signal, less the layers cancelled so far */
    float *output;        /* the latest equaliser output, in time */
    float *samples;       /* scratch, in time */
    float *spectrum;      /* scratch, in frequency */
    Tracker *tracker; /* under fading only; `residual` then stays the received signal, in time */
} Frame;

/* Null if memory is short. */
Frame *frame_create(const Medium *medium);
void frame_destroy(Frame *frame);

const uint32_t *frame_bits(const Frame *frame, size_t layer);

/* Draws the bits and the noise of frame `index`. They depend on the medium, the seed and the index
 * alone. */
void frame_draw(Frame *frame, uint64_t seed, uint64_t index);

/* Sums the layers' bits, which the caller may have changed since, and sends them through the
 * channel.
 */
void frame_send(Frame *frame);

/* Both. */
void frame_transmit(Frame *frame, uint64_t seed, uint64_t index);

/* The residual in time, without fading. Valid until the next call on this frame. */
const float *frame_residual_samples(Frame *frame);

#endif
