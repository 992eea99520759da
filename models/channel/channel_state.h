/* A signal's way through the channel and its noise. */
#ifndef ISILAB_MODELS_CHANNEL_CHANNEL_STATE_H
#define ISILAB_MODELS_CHANNEL_CHANNEL_STATE_H

#include "models/channel/channel.h"
#include "models/dsp/dft.h"
#include "models/dsp/kernels.h"

/* A workspace for one thread. */
struct Passage {
    const Channel *channel; /* borrowed */
    Span span;
    float *received; /* y */
    float *gains;    /* g at each symbol under fading; for fixed taps, their DFT over a block */
    float *scratch;  /* a block of floats */
    uint32_t *words; /* random bits, one for each float of y */
    Dft dft;         /* of a block, for fixed taps */
};

/* Close it whether this succeeds or not. */
bool passage_open(Passage *passage, const Channel *channel, Span span);
void passage_close(Passage *passage);

/* Draws the noise and any fades, puts `sent` through, and leaves y. `sent` is used up. */
void passage_draw(Passage *passage, Random *random);
void passage_send(Passage *passage, float *sent);

#endif
