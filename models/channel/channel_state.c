#include "models/channel/channel_state.h"

#include <math.h>
#include <stdlib.h>

bool channel_state_open(ChannelState *channel_state, const Channel *channel, BlockLayout layout) {
    const size_t floats = layout_floats(layout);
    *channel_state = (ChannelState){.channel = channel,
                                    .layout = layout,
                                    .received = signal_new(floats),
                                    .scratch = signal_new(2 * layout.block_length),
                                    .words = calloc(floats, sizeof(uint32_t))};
    return channel_state->received && channel_state->scratch && channel_state->words &&
           channel->kind->prepare(channel_state);
}

void channel_state_close(ChannelState *channel_state) {
    dft_close(&channel_state->dft);
    free(channel_state->received);
    free(channel_state->gains);
    free(channel_state->scratch);
    free(channel_state->words);
}

void channel_state_draw(ChannelState *channel_state, Random *random) {
    const size_t floats = layout_floats(channel_state->layout);
    random_fill_words(random, channel_state->words, floats);
    kernels_get(0)->gaussian(channel_state->words,
                             (float)sqrt(channel_state->channel->noise_variance), floats,
                             channel_state->received);
    if (channel_state->channel->kind->draw != NULL)
        channel_state->channel->kind->draw(channel_state, random);
}

void channel_state_send(ChannelState *channel_state, float *sent) {
    channel_state->channel->kind->pass(channel_state, sent);
}
