/* Fixed taps, as a circular convolution over each block. A block is longer than filter plus
 * channel, so each symbol in it sees exactly what it would in an endless stream. */
#include "models/channel/capacity.h"
#include "models/channel/channel_state.h"
#include "models/dsp/units.h"

/* Shorter transforms are no faster per symbol, and this one's signals fit the first-level cache. */
enum { SHORTEST_BLOCK = 1024 };

static double capacity(const Spectrum *spectrum, double noise_variance, bool waterfilling) {
    return (waterfilling ? capacity_waterfilling : capacity_iid)(spectrum, noise_variance);
}

static BlockLayout layout(const Channel *channel, size_t filter_length, size_t symbols) {
    const size_t reach = filter_length + channel->taps->length;
    const size_t length = next_power_of_two(reach > SHORTEST_BLOCK ? reach : SHORTEST_BLOCK);
    return (BlockLayout){.blocks = symbols > 0 ? (symbols - 1) / length + 1 : 1,
                         .block_length = length};
}

static bool prepare(ChannelState *channel_state) {
    const Taps *taps = channel_state->channel->taps;
    channel_state->gains = signal_new(2 * channel_state->layout.block_length);
    if (channel_state->gains == NULL ||
        !dft_open(&channel_state->dft, channel_state->layout.block_length))
        return false;
    for (size_t i = 0; i < 2 * taps->length; i++)
        channel_state->scratch[2 * (i % taps->length) + i / taps->length] = (float)taps->values[i];
    dft_to_frequency(&channel_state->dft, channel_state->scratch, channel_state->gains);
    return true;
}

static void pass(ChannelState *channel_state, float *sent) {
    const size_t floats = 2 * channel_state->layout.block_length;
    const float scale = 1.0F / (float)channel_state->layout.block_length;
    for (size_t at = 0; at < layout_floats(channel_state->layout); at += floats) {
        dft_to_frequency(&channel_state->dft, sent + at, channel_state->scratch);
        kernels_get(0)->multiply(channel_state->gains, channel_state->scratch, floats, sent + at);
        dft_to_time(&channel_state->dft, sent + at, channel_state->scratch);
        kernels_get(0)->add_scaled(channel_state->scratch, scale, floats,
                                   channel_state->received + at);
    }
}

const ChannelKind FIXED_TAPS = {capacity, layout, prepare, NULL, pass};
