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

static double capacity(const Spectrum *spectrum, double noise_variance, bool pours) {
    (void)spectrum;
    return pours ? (double)NAN : fading_capacity(noise_variance) / 2.0;
}

static size_t round_up(size_t count, size_t unit) {
    return (count + unit - 1) / unit * unit;
}

/* A codeword has one unbroken run of fades, so that it meets them as they come. */
static Span span(const Channel *channel, size_t filter_length, size_t symbols) {
    (void)filter_length;
    const size_t coherence = channel->coherence;
    const size_t guard = channel->fading == FADING_BLOCK ? 0 : GUARD_FADES * coherence;
    if (symbols == 0)
        return (Span){1, FADES_PER_BLOCK * round_up(FADES_PER_BLOCK, coherence), guard, true};
    return (Span){1, round_up(round_up(symbols, coherence) + 2 * guard, KERNEL_SYMBOLS), guard,
                  false};
}

static bool prepare(Passage *passage) {
    passage->gains = signal_new(span_floats(passage->span));
    return passage->gains != NULL;
}

/* To even them, the fades take one each from equally likely ranges of power, in random order. That
 * biases no rate, since each fade is received on its own, and narrows the interval about tenfold.
 */
static void draw_fades(Passage *passage, Random *random) {
    const size_t length = passage->span.block_length;
    const size_t coherence = passage->channel->coherence;
    const size_t ranges = passage->span.evens_fades ? length / coherence : 1;
    random_permutation(random, passage->words, ranges);
    for (size_t first = 0; first < length; first += coherence) {
        const double place =
            passage->words[first / coherence % ranges] + random_uniform(random) * (1.0 - 1e-12);
        const double size = sqrt(-log1p(-place / (double)ranges));
        const double phase = 2.0 * M_PI * random_uniform(random);
        const float gain[2] = {(float)(size * cos(phase)), (float)(size * sin(phase))};
        for (size_t i = 2 * first; i < 2 * (first + coherence) && i < 2 * length; i++)
            passage->gains[i] = gain[i % 2];
    }
}

static void draw(Passage *passage, Random *random) {
    const size_t floats = span_floats(passage->span);
    const float kept = fading_correlation(passage->channel);
    const float fresh = sqrtf((1.0F - kept) * (1.0F + kept));
    if (passage->channel->fading == FADING_BLOCK) {
        draw_fades(passage, random);
        return;
    }
    random_fill_words(random, passage->words, floats);
    kernels_get(0)->gaussian(passage->words, (float)M_SQRT1_2, floats, passage->gains);
    for (size_t i = 2; i < floats; i++)
        passage->gains[i] = kept * passage->gains[i - 2] + fresh * passage->gains[i];
}

static void pass(Passage *passage, float *sent) {
    const size_t floats = span_floats(passage->span);
    kernels_get(0)->multiply(passage->gains, sent, floats, passage->scratch);
    kernels_get(0)->add_scaled(passage->scratch, 1.0F, floats, passage->received);
}

const ChannelKind FADING_GAIN = {capacity, span, prepare, draw, pass};
