#include "models/channel/fading.h"

#include "models/channel/channel_state.h"

#include <gsl/gsl_sf_expint.h>
#include <math.h>

enum { FADES_PER_BLOCK = 32, GUARD_FADES = 2, KERNEL_SYMBOLS = 16 };

double fading_capacity(double noise_variance) {
    return gsl_sf_expint_E1_scaled(noise_variance) / M_LN2;
}

float fading_correlation(const Channel *channel) {
    return channel->fading == FADING_BLOCK ? 1.0F : (float)exp(-1.0 / (double)channel->coherence);
}

static double capacity(const Spectrum *spectrum, double noise_variance, bool waterfilling) {
    (void)spectrum;
    return waterfilling ? (double)NAN : fading_capacity(noise_variance) / 2.0;
}

static size_t round_up(size_t count, size_t unit) {
    return (count + unit - 1) / unit * unit;
}

/* A codeword has one unbroken run of fades, so that it meets them as they come. */
static BlockLayout layout(const Channel *channel, size_t filter_length, size_t symbols) {
    (void)filter_length;
    const size_t coherence = channel->coherence;
    const size_t guard = channel->fading == FADING_BLOCK ? 0 : GUARD_FADES * coherence;
    if (symbols == 0)
        return (BlockLayout){1, FADES_PER_BLOCK * round_up(FADES_PER_BLOCK, coherence), guard,
                             true};
    return (BlockLayout){1, round_up(round_up(symbols, coherence) + 2 * guard, KERNEL_SYMBOLS),
                         guard, false};
}

static bool prepare(ChannelState *channel_state) {
    channel_state->gains = signal_new(layout_floats(channel_state->layout));
    return channel_state->gains != NULL;
}

/* To even them, the fades take one each from equally likely ranges of power, in random order. That
 * biases no rate, since each fade is received on its own, and narrows the interval about tenfold.
 */
static void draw_fades(ChannelState *channel_state, Random *random) {
    const size_t length = channel_state->layout.block_length;
    const size_t coherence = channel_state->channel->coherence;
    const size_t ranges = channel_state->layout.evens_fades ? length / coherence : 1;
    random_permutation(random, channel_state->words, ranges);
    for (size_t first = 0; first < length; first += coherence) {
        const double place = channel_state->words[first / coherence % ranges] +
                             random_uniform(random) * (1.0 - 1e-12);
        const double size = sqrt(-log1p(-place / (double)ranges));
        const double phase = 2.0 * M_PI * random_uniform(random);
        const float gain[2] = {(float)(size * cos(phase)), (float)(size * sin(phase))};
        for (size_t i = 2 * first; i < 2 * (first + coherence) && i < 2 * length; i++)
            channel_state->gains[i] = gain[i % 2];
    }
}

static void draw(ChannelState *channel_state, Random *random) {
    const size_t floats = layout_floats(channel_state->layout);
    const float kept = fading_correlation(channel_state->channel);
    const float fresh = sqrtf((1.0F - kept) * (1.0F + kept));
    if (channel_state->channel->fading == FADING_BLOCK) {
        draw_fades(channel_state, random);
        return;
    }
    random_fill_words(random, channel_state->words, floats);
    kernels_get(0)->gaussian(channel_state->words, (float)M_SQRT1_2, floats, channel_state->gains);
    for (size_t i = 2; i < floats; i++)
        channel_state->gains[i] =
            kept * channel_state->gains[i - 2] + fresh * channel_state->gains[i];
}

static void pass(ChannelState *channel_state, float *sent) {
    const size_t floats = layout_floats(channel_state->layout);
    kernels_get(0)->multiply(channel_state->gains, sent, floats, channel_state->scratch);
    kernels_get(0)->add_scaled(channel_state->scratch, 1.0F, floats, channel_state->received);
}

const ChannelKind FADING_GAIN = {capacity, layout, prepare, draw, pass};
