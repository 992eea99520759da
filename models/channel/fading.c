#include "models/channel/channel.h"

#include <gsl/gsl_sf_expint.h>
#include <math.h>
#include <string.h>

enum { FADES_PER_BLOCK = 32, GUARD_FADES = 2, KERNEL_SYMBOLS = 16 };

double fading_capacity(double noise_variance) {
    return gsl_sf_expint_E1_scaled(noise_variance) / M_LN2;
}

float fading_correlation(const Channel *channel) {
    return channel->fading == FADING_BLOCK ? 1.0F : (float)exp(-1.0 / (double)channel->coherence);
}

/* A sum of Rayleigh paths is Rayleigh at every frequency, with the mean gain that it has there.
 * That gain is smooth and even, so a few frequencies in half the band are enough. */
static double capacity(const Channel *channel, const Spectrum *spectrum, double noise_variance,
                       bool waterfilling) {
    enum { FREQUENCIES = 64 };
    (void)spectrum;
    if (waterfilling)
        return (double)NAN;
    if (channel->paths == NULL || channel->paths->width == 1)
        return fading_capacity(noise_variance) / 2.0;
    double sum = 0.0;
    for (size_t f = 0; f < FREQUENCIES; f++) {
        const double frequency = ((double)f + 0.5) / (2.0 * FREQUENCIES);
        const double gain = fading_paths_mean_gain(channel->paths, frequency);
        sum += fading_capacity(noise_variance / fmax(gain, 1e-12));
    }
    return sum / FREQUENCIES / 2.0;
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

size_t fading_count(const ChannelState *state) {
    return state->layout.block_length / state->channel->coherence;
}

/* In stratified sampling, each fade comes from another of some equally likely ranges of power, in
 * random order. That biases no rate, since each fade is received on its own, and under flat fading
 * it narrows the confidence interval about tenfold. Returns the number of ranges, and leaves their
 * order in the state's words. */
static size_t draw_strata(ChannelState *state, Random *random) {
    const size_t strata = state->layout.has_stratified_fades ? fading_count(state) : 1;
    random_permutation(random, state->words, strata);
    return strata;
}

/* A complex Gaussian of unit power, from this one of so many ranges. */
static void draw_gain(Random *random, uint32_t stratum, size_t strata, float gain[2]) {
    const double quantile = stratum + random_uniform(random) * (1.0 - 1e-12);
    const double magnitude = sqrt(-log1p(-quantile / (double)strata));
    const double phase = 2.0 * M_PI * random_uniform(random);
    gain[0] = (float)(magnitude * cos(phase));
    gain[1] = (float)(magnitude * sin(phase));
}

/* ---- One gain ---- */

static bool prepare(ChannelState *state) {
    state->gains = signal_new(layout_floats(state->layout));
    return state->gains != NULL;
}

static void draw_fades(ChannelState *state, Random *random) {
    const size_t length = state->layout.block_length;
    const size_t coherence = state->channel->coherence;
    const size_t strata = draw_strata(state, random);
    for (size_t first = 0; first < length; first += coherence) {
        float gain[2];
        draw_gain(random, state->words[first / coherence % strata], strata, gain);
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

/* ---- Several taps ---- */

/* There is room for a fade and all its echoes. */
static size_t transform_length(const Channel *channel) {
    return dft_fast_length(channel->coherence + channel->taps->length - 1);
}

/* The gains are three arrays of one fade's size, for send_through_taps to work in. */
static bool prepare_taps(ChannelState *state) {
    const Channel *channel = state->channel;
    state->gains = signal_new(3 * dft_padded_floats(transform_length(channel)));
    state->fade_taps = signal_new(2 * channel->taps->length * fading_count(state));
    return state->gains && state->fade_taps && dft_open(&state->dft, transform_length(channel));
}

/* Each path has its own order of the strata, which makes the fades a Latin hypercube sample. */
static void draw_taps(ChannelState *state, Random *random) {
    const FadingPaths *paths = state->channel->paths;
    const size_t floats = 2 * state->channel->taps->length;
    const size_t fades = fading_count(state);
    memset(state->fade_taps, 0, fades * floats * sizeof(float));
    for (size_t path = 0; path < paths->count; path++) {
        const double *weights = paths->weights + path * paths->width;
        const size_t strata = draw_strata(state, random);
        for (size_t fade = 0; fade < fades; fade++) {
            float *taps = state->fade_taps + fade * floats + 2 * paths->starts[path];
            float gain[2];
            draw_gain(random, state->words[fade % strata], strata, gain);
            for (size_t i = 0; i < 2 * paths->width; i++)
                taps[i] += (float)weights[i / 2] * gain[i % 2];
        }
    }
}

/* The echoes past a fade's end are added to its start. There they stand for those of the previous
 * fade's last symbols, which are the same. */
static void send_through_taps(ChannelState *state, float *sent) {
    const size_t floats = 2 * state->channel->coherence;
    const size_t tap_floats = 2 * state->channel->taps->length;
    const size_t stride = dft_padded_floats(transform_length(state->channel));
    const float scale = 1.0F / (float)transform_length(state->channel);
    float *samples = state->gains;
    float *response = samples + stride;
    float *spectrum = response + stride;
    for (size_t fade = 0; fade < fading_count(state); fade++) {
        memset(samples, 0, stride * sizeof(float));
        memcpy(samples, state->fade_taps + fade * tap_floats, tap_floats * sizeof(float));
        dft_to_frequency(&state->dft, samples, response);
        memcpy(samples, sent + fade * floats, floats * sizeof(float));
        dft_to_frequency(&state->dft, samples, spectrum);
        kernels_get(0)->multiply(response, spectrum, stride, samples);
        dft_to_time(&state->dft, samples, spectrum);
        for (size_t i = 0; i < floats; i++)
            state->received[fade * floats + i] += scale * spectrum[i];
        for (size_t i = 0; i + 2 < tap_floats; i++)
            state->received[fade * floats + i] += scale * spectrum[floats + i];
    }
}

const ChannelKind FADING_TAPS = {capacity, layout, prepare_taps, draw_taps, send_through_taps};
