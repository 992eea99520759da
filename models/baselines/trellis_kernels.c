#include "models/baselines/trellis.h"
#include "models/dsp/vector_math.h"

#include <string.h>

/* Probabilities stop at 2^-60, far below any that counts, so their products are never denormal. */
static const float FLOOR_EXPONENT = 60.0F;
static const float FLOOR = 0x1p-60F;

INLINE void forward(const ForwardStep *step) {
    const float *restrict observations = step->observations;
    const float *restrict scales = step->scales;
    const size_t branches = step->states << step->bits;
    float sums[TRELLIS_LANES] = {0.0F};
    for (size_t state = 0; state < step->states; state++) {
        float arriving[TRELLIS_LANES] = {0.0F};
        for (size_t branch = state; branch < branches; branch += step->states) {
            const float *restrict from = step->from + (branch >> step->bits) * TRELLIS_LANES;
            const float mean = step->means[branch];
#pragma GCC unroll 1
            for (size_t lane = 0; lane < TRELLIS_LANES; lane++) {
                const float distance = observations[lane] - mean;
                arriving[lane] +=
                    from[lane] * scales[lane] *
                    exp2_of_minus(smaller_positive(distance * distance, FLOOR_EXPONENT));
            }
        }
        float *restrict to = step->to + state * TRELLIS_LANES;
#pragma GCC unroll 1
        for (size_t lane = 0; lane < TRELLIS_LANES; lane++) {
            to[lane] = arriving[lane] + FLOOR;
            sums[lane] += to[lane];
        }
    }
    memcpy(step->sums, sums, sizeof sums);
}

/* These keep every product of the BCJR pass clear of denormal numbers, which are slow. */
static const float BCJR_LARGEST_EXPONENT = 40.0F;
static const float BCJR_FLOOR = 1e-12F;

typedef float Lanes[TRELLIS_LANES];

INLINE void times_likelihood(const float *restrict observations, float mean,
                             const float *restrict given, float *restrict product) {
    for (size_t i = 0; i < TRELLIS_LANES; i++)
        product[i] =
            given[i] *
            exp2_of_minus(smaller_positive((observations[i] - mean) * (observations[i] - mean),
                                           BCJR_LARGEST_EXPONENT));
}

INLINE void add(float *restrict sum, const float *restrict part) {
    for (size_t i = 0; i < TRELLIS_LANES; i++)
        sum[i] += part[i];
}

INLINE void normalise(Lanes *values, size_t count) {
    Lanes sum = {0.0F};
    for (size_t state = 0; state < count; state++)
        add(sum, values[state]);
    for (size_t i = 0; i < TRELLIS_LANES; i++)
        sum[i] = 1.0F / sum[i];
    for (size_t state = 0; state < count; state++)
        for (size_t i = 0; i < TRELLIS_LANES; i++)
            values[state][i] = values[state][i] * sum[i] + BCJR_FLOOR;
}

/* A branch leads from its upper digits to its lower ones, and its lowest is the new symbol. */
INLINE void bcjr(const BcjrPass *pass) {
    const size_t states = pass->states;
    const size_t levels = (size_t)1 << pass->bits;
    Lanes product;
    memset(pass->work, 0, states * sizeof(Lanes));
    for (size_t i = 0; i < TRELLIS_LANES; i++)
        pass->work[0][i] = 1.0F;
    for (size_t step = 0; step + 1 < POSTERIOR_STEPS; step++) {
        Lanes *from = pass->work + step * states;
        Lanes *to = memset(from + states, 0, states * sizeof(Lanes));
        for (size_t branch = 0; branch < states * levels; branch++) {
            times_likelihood(pass->observations[step], pass->means[branch],
                             from[branch >> pass->bits], product);
            add(to[branch & (states - 1)], product);
        }
        normalise(to, states);
    }
    Lanes *beta = pass->work + POSTERIOR_STEPS * states;
    Lanes *previous_beta = beta + states;
    for (size_t i = 0; i < states * TRELLIS_LANES; i++)
        beta[i / TRELLIS_LANES][i % TRELLIS_LANES] = 1.0F;
    for (size_t step = POSTERIOR_STEPS; step-- > 0;) {
        Lanes *posteriors = memset(pass->posteriors + step * levels, 0, levels * sizeof(Lanes));
        memset(previous_beta, 0, states * sizeof(Lanes));
        for (size_t branch = 0; branch < states * levels; branch++) {
            const float *alpha = pass->work[step * states + (branch >> pass->bits)];
            times_likelihood(pass->observations[step], pass->means[branch],
                             beta[branch & (states - 1)], product);
            add(previous_beta[branch >> pass->bits], product);
            for (size_t i = 0; i < TRELLIS_LANES; i++)
                product[i] *= alpha[i];
            add(posteriors[branch & (levels - 1)], product);
        }
        normalise(previous_beta, states);
        Lanes *spare = beta;
        beta = previous_beta;
        previous_beta = spare;
    }
}

typedef struct {
    ForwardKernel forward;
    void (*bcjr)(const BcjrPass *pass);
} TrellisKernels;

#define DEFINE_KERNELS(set, target)                                                                \
    KERNEL(set, target, forward, (const ForwardStep *step), step)                                  \
    KERNEL(set, target, bcjr, (const BcjrPass *pass), pass)                                        \
    static const TrellisKernels set = {forward_##set, bcjr_##set};

FOR_EACH_VECTOR_SET(DEFINE_KERNELS)

static const TrellisKernels *const SETS[] = {VECTOR_SETS(&)};

ForwardKernel trellis_kernel(size_t rank) {
    const TrellisKernels *kernels = VECTOR_SET_OF_RANK(SETS, rank);
    return kernels != NULL ? kernels->forward : NULL;
}

void trellis_posteriors(const BcjrPass *pass) {
    SETS[vector_set_count() - 1]->bcjr(pass);
}
