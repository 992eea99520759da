/* Fixed taps, as a circular convolution over each block. A block is longer than filter plus
 * channel, so each symbol in it sees exactly what it would in an endless stream. */
#include "models/channel/capacity.h"
#include "models/channel/channel_state.h"
#include "models/dsp/units.h"

/* Shorter transforms are no faster per symbol, and this one's signals fit the first-level cache. */
enum { SHORTEST_BLOCK = 1024 };

static double capacity(const Spectrum *spectrum, double noise_variance, bool pours) {
    return (pours ? capacity_waterfilling : capacity_iid)(spectrum, noise_variance);
}

static Span span(const Channel *channel, size_t filter_length, size_t symbols) {
    const size_t reach = filter_length + channel->taps->length;
    const size_t length = next_power_of_two(reach > SHORTEST_BLOCK ? reach : SHORTEST_BLOCK);
    return (Span){.blocks = symbols > 0 ? (symbols - 1) / length + 1 : 1, .block_length = length};
}

static bool prepare(Passage *passage) {
    const Taps *taps = passage->channel->taps;
    passage->gains = signal_new(2 * passage->span.block_length);
    if (passage->gains == NULL || !dft_open(&passage->dft, passage->span.block_length))
        return false;
    for (size_t i = 0; i < 2 * taps->length; i++)
        passage->scratch[2 * (i % taps->length) + i / taps->length] = (float)taps->values[i];
    dft_to_frequency(&passage->dft, passage->scratch, passage->gains);
    return true;
}

static void pass(Passage *passage, float *sent) {
    const size_t floats = 2 * passage->span.block_length;
    const float scale = 1.0F / (float)passage->span.block_length;
    for (size_t at = 0; at < span_floats(passage->span); at += floats) {
        dft_to_frequency(&passage->dft, sent + at, passage->scratch);
        kernels_get(0)->multiply(passage->gains, passage->scratch, floats, sent + at);
        dft_to_time(&passage->dft, sent + at, passage->scratch);
        kernels_get(0)->add_scaled(passage->scratch, scale, floats, passage->received + at);
    }
}

const ChannelKind FIXED_TAPS = {capacity, span, prepare, NULL, pass};
