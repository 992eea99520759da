#include "models/baselines/trellis.h"

#include <math.h>
#include <stdlib.h>

/* The rate is the mean of log2 p(y_k | the symbols) - log2 p(y_k | the earlier outputs). The first
 * term is the noise's own density. The second is the factor that renormalises the state
 * probabilities at each step of the BCJR forward recursion. */

/* A block starts in a known state. These steps, which are not counted, let it forget that. */
enum { WARM_UP = 128, STEPS_PER_DRAW = 32 };

struct Trellis {
    size_t states;
    unsigned bits;
    float means[]; /* for each branch, scaled as in ForwardStep */
};

/* The taps that the states cover, and the noise with the others added to it. */
typedef struct {
    size_t first, last;
    double noise_variance;
} Span;

/* A whitened channel never quite ends. Each of its ends may lose this share of the noise variance,
 * or of its own energy if that is less. */
static const double NEGLIGIBLE_SHARE = 0.001;

static double energy_at(const Taps *taps, size_t i) {
    return pow(hypot(taps->values[i], taps->values[taps->length + i]), 2.0);
}

static Span span_of(const Channel *channel) {
    const Taps *taps = channel->taps;
    const double allowed =
        channel->physical != NULL ? NEGLIGIBLE_SHARE * fmin(channel->noise_variance, 1.0) : 0.0;
    Span span = {0, taps->length - 1, channel->noise_variance};
    double early = 0.0;
    double late = 0.0;
    while (early + energy_at(taps, span.first) <= allowed)
        early += energy_at(taps, span.first++);
    while (late + energy_at(taps, span.last) <= allowed)
        late += energy_at(taps, span.last--);
    span.noise_variance += early + late;
    return span;
}

size_t trellis_state_bits(const Channel *channel, unsigned bits) {
    const Span span = span_of(channel);
    return channel->taps->planes * (span.last - span.first) * bits;
}

Status trellis_create(const Channel *channel, unsigned bits, Trellis **trellis) {
    *trellis = NULL;
    if (channel->taps->planes > 1 || bits < 1 || bits > 4 ||
        trellis_state_bits(channel, bits) > TRELLIS_MAX_STATE_BITS)
        return STATUS_INVALID;
    const size_t states = (size_t)1 << trellis_state_bits(channel, bits);
    const size_t levels = (size_t)1 << bits;
    Trellis *self = *trellis = malloc(sizeof *self + states * levels * sizeof(float));
    if (self == NULL)
        return STATUS_NO_MEMORY;
    *self = (Trellis){states, bits};
    /* A branch's digits are the symbols under the taps, the newest lowest. */
    const double unit_power = sqrt(3.0 / (double)(levels * levels - 1));
    const Span span = span_of(channel);
    const double *taps = channel->taps->values + span.first;
    for (size_t branch = 0; branch < states * levels; branch++) {
        double mean = 0.0;
        for (size_t lag = 0; (size_t)1 << (lag * bits) <= states; lag++)
            mean += taps[lag] *
                    (2.0 * (double)(branch >> (lag * bits) & (levels - 1)) + 1.0 - (double)levels);
        self->means[branch] =
            (float)(mean * unit_power * sqrt(M_LOG2E / (2.0 * span.noise_variance)));
    }
    return STATUS_OK;
}

void trellis_destroy(Trellis *trellis) {
    free(trellis);
}

/* Noise in the units of the means, in which its density is proportional to 2^-(x^2). */
static void draw_noise(Random *random, uint32_t *words, size_t count, float *noise) {
    random_fill_words(random, words, count);
    kernels_get(0)->gaussian(words, (float)sqrt(M_LOG2E / 2.0), count, noise);
}

typedef struct {
    Random random;
    size_t true_states[TRELLIS_LANES];
    float scales[TRELLIS_LANES];
    float *from, *to;
} ForwardState;

static void forward_step(const Trellis *trellis, ForwardState *state, const float *noise,
                         double *information) {
    const size_t levels = (size_t)1 << trellis->bits;
    uint64_t symbols = random_next(&state->random);
    float observations[TRELLIS_LANES];
    float sums[TRELLIS_LANES];
    for (size_t lane = 0; lane < TRELLIS_LANES; lane++, symbols >>= trellis->bits) {
        const size_t branch = state->true_states[lane] * levels + (symbols & (levels - 1));
        state->true_states[lane] = branch & (trellis->states - 1);
        observations[lane] = trellis->means[branch] + noise[lane];
    }
    trellis_kernel(0)(&(ForwardStep){trellis->states, trellis->bits, trellis->means, observations,
                                     state->from, state->scales, state->to, sums});
    for (size_t lane = 0; lane < TRELLIS_LANES; lane++) {
        state->scales[lane] = 1.0F / sums[lane];
        information[lane] +=
            trellis->bits - (double)(noise[lane] * noise[lane]) - log2((double)sums[lane]);
    }
    float *spare = state->from;
    state->from = state->to;
    state->to = spare;
}

Status trellis_joint_rates(const Trellis *trellis, uint64_t seed, uint64_t index,
                           const StopFlag *stop, double rates[TRELLIS_LANES]) {
    const size_t size = trellis->states * TRELLIS_LANES;
    float *storage = aligned_alloc(64, 2 * size * sizeof *storage);
    if (storage == NULL)
        return STATUS_NO_MEMORY;
    ForwardState state = {
        .random = random_start(seed, index), .from = storage, .to = storage + size};
    for (size_t i = 0; i < size; i++)
        state.from[i] = i < TRELLIS_LANES ? 1.0F : 0.0F;
    for (size_t lane = 0; lane < TRELLIS_LANES; lane++)
        state.scales[lane] = 1.0F;

    double discarded[TRELLIS_LANES] = {0.0};
    double counted[TRELLIS_LANES] = {0.0};
    size_t step = 0;
    while (step < WARM_UP + TRELLIS_BLOCK_LENGTH && !stop_requested(stop)) {
        uint32_t words[STEPS_PER_DRAW * TRELLIS_LANES];
        float noise[STEPS_PER_DRAW * TRELLIS_LANES];
        draw_noise(&state.random, words, STEPS_PER_DRAW * TRELLIS_LANES, noise);
        for (size_t i = 0; i < STEPS_PER_DRAW; i++, step++)
            forward_step(trellis, &state, noise + i * TRELLIS_LANES,
                         step < WARM_UP ? discarded : counted);
    }
    for (size_t lane = 0; lane < TRELLIS_LANES; lane++)
        rates[lane] = counted[lane] / TRELLIS_BLOCK_LENGTH;
    free(storage);
    return step < WARM_UP + TRELLIS_BLOCK_LENGTH ? STATUS_CANCELLED : STATUS_OK;
}

/* The symbols near a block's ends are not typical of a long stream, and are not counted. */
Status trellis_symbolwise_rates(const Trellis *trellis, uint64_t seed, uint64_t index,
                                double rates[TRELLIS_LANES], uint64_t *errors) {
    enum {
        SAMPLES = POSTERIOR_STEPS * TRELLIS_LANES,
        GUARD = (POSTERIOR_STEPS - TRELLIS_PASS_SYMBOLS) / 2
    };
    const size_t levels = (size_t)1 << trellis->bits;
    float(*work)[TRELLIS_LANES] = aligned_alloc(
        64,
        ((POSTERIOR_STEPS + 2) * trellis->states + POSTERIOR_STEPS * (levels + 1)) * sizeof *work);
    if (work == NULL)
        return STATUS_NO_MEMORY;
    float(*observations)[TRELLIS_LANES] = work + (POSTERIOR_STEPS + 2) * trellis->states;
    float(*posteriors)[TRELLIS_LANES] = observations + POSTERIOR_STEPS;
    Random random = random_start(seed, index);
    uint32_t words[SAMPLES];
    size_t branches[TRELLIS_LANES] = {0};
    draw_noise(&random, words, SAMPLES, (float *)observations);
    random_fill_words(&random, words, SAMPLES);
    for (size_t i = 0; i < SAMPLES; i++) {
        size_t *branch = &branches[i % TRELLIS_LANES];
        *branch = (*branch & (trellis->states - 1)) * levels + words[i] % levels;
        observations[i / TRELLIS_LANES][i % TRELLIS_LANES] += trellis->means[*branch];
    }
    trellis_posteriors(&(BcjrPass){trellis->states, trellis->bits, trellis->means, observations,
                                   work, posteriors});
    for (size_t lane = 0; lane < TRELLIS_LANES; lane++) {
        rates[lane] = trellis->bits;
        for (size_t step = GUARD; step < POSTERIOR_STEPS - GUARD; step++) {
            const double of_sent = (double)
                posteriors[step * levels + words[step * TRELLIS_LANES + lane] % levels][lane];
            double all = 0.0;
            bool is_wrong = false;
            for (size_t level = 0; level < levels; level++) {
                all += (double)posteriors[step * levels + level][lane];
                is_wrong |= (double)posteriors[step * levels + level][lane] > of_sent;
            }
            rates[lane] += log2(of_sent / all) / TRELLIS_PASS_SYMBOLS;
            *errors += is_wrong;
        }
    }
    free(work);
    return STATUS_OK;
}
