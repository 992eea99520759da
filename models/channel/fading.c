#include "models/channel/channel.h"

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

/* A codeword gets one unbroken run of fades, drawn independently, so that outages occur. */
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

static bool prepare(ChannelState *state) {
    state->gains = signal_new(layout_floats(state->layout));
    return state->gains != NULL;
}

/* In stratified sampling, each fade comes from another of some equally likely ranges of power, in
 * random order. That biases no rate, since each fade is received on its own, and it narrows the
 * confidence interval about tenfold. */
static void draw_fades(ChannelState *state, Random *random) {
    const size_t length = state->layout.block_length;
    const size_t coherence = state->channel->coherence;
    const size_t strata = state->layout.has_stratified_fades ? length / coherence : 1;
    random_permutation(random, state->words, strata);
    for (size_t first = 0; first < length; first += coherence) {
        const double quantile =
            state->words[first / coherence % strata] + random_uniform(random) * (1.0 - 1e-12);
        const double magnitude = sqrt(-log1p(-quantile / (double)strata));
        const double phase = 2.0 * M_PI * random_uniform(random);
        const float gain[2] = {(float)(magnitude * cos(phase)), (float)(magnitude * sin(phase))};
        for (size_t i = 2 * first; i < 2 * (first + coherence) && i < 2 * length; i++)
            state->gains[i] = gain[i % 2];
    }
}

static void draw(ChannelState *state, Random *random) {
    const size_t floats = layout_floats(state->layout);
    const float correlation = fading_correlation(state->channel);
    const float innovation = sqrtf((1.0F - correlation) * (1.0F + correlation));
    if (state->channel->fading == FADING_BLOCK) {
        draw_fades(state, random);
        return;
    }
    random_fill_words(random, state->words, floats);
    kernels_get(0)->gaussian(state->words, (float)M_SQRT1_2, floats, state->gains);
    for (size_t i = 2; i < floats; i++)
        state->gains[i] = correlation * state->gains[i - 2] + innovation * state->gains[i];
}

static void send(ChannelState *state, float *sent) {
    const size_t floats = layout_floats(state->layout);
    kernels_get(0)->multiply(state->gains, sent, floats, state->scratch);
    kernels_get(0)->add_scaled(state->scratch, 1.0F, floats, state->received);
}

const ChannelKind FADING_GAIN = {capacity, layout, prepare, draw, send};
