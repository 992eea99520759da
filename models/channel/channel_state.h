/* A signal's way through the channel and its noise. */
#ifndef ISILAB_MODELS_CHANNEL_CHANNEL_STATE_H
#define ISILAB_MODELS_CHANNEL_CHANNEL_STATE_H

#include "models/channel/channel.h"
#include "models/dsp/dft.h"
#include "models/dsp/kernels.h"

/* A workspace for one thread. */
struct ChannelState {
    const Channel *channel; /* borrowed */
    BlockLayout layout;
    float *received; /* y */
    float *gains;    /* g at each symbol under fading; for fixed taps, their DFT over a block */
    float *scratch;  /* a block of floats */
    uint32_t *words; /* random bits, one for each float of y */
    Dft dft;         /* of a block, for fixed taps */
};

/* Close it whether this succeeds or not. */
bool channel_state_open(ChannelState *channel_state, const Channel *channel, BlockLayout layout);
void channel_state_close(ChannelState *channel_state);

/* Draws the noise and any fades, puts `sent` through, and leaves y. `sent` is used up. */
void channel_state_draw(ChannelState *channel_state, Random *random);
void channel_state_send(ChannelState *channel_state, float *sent);

#endif
