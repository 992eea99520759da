#include "models/baselines/posterior_kernels.h"

#include "models/dsp/vector_math.h"
#include "models/dsp/vector_sets.h"

/* Keep every product clear of denormal numbers, which are slow. */
static const float FARTHEST = 40.0F;
static const float FLOOR = 1e-12F;

typedef float Lanes[TRELLIS_LANES];

INLINE void weigh(const float *restrict observations, float mean, const float *restrict given,
                  float *restrict product) {
    for (size_t i = 0; i < TRELLIS_LANES; i++)
        product[i] = given[i] * exp2_of_minus(smaller_positive(
                                    (observations[i] - mean) * (observations[i] - mean), FARTHEST));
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
            values[state][i] = values[state][i] * sum[i] + FLOOR;
}

/* A branch leads from its upper digits to its lower ones, and its lowest is the new symbol. */
INLINE void run(const Posteriors *job) {
    const size_t states = job->states;
    const size_t levels = (size_t)1 << job->bits;
    Lanes product;
    memset(job->work, 0, states * sizeof(Lanes));
    for (size_t i = 0; i < TRELLIS_LANES; i++)
        job->work[0][i] = 1.0F;
    for (size_t step = 0; step + 1 < POSTERIOR_STEPS; step++) {
        Lanes *from = job->work + step * states;
        Lanes *to = memset(from + states, 0, states * sizeof(Lanes));
        for (size_t branch = 0; branch < states * levels; branch++) {
            weigh(job->observations[step], job->means[branch], from[branch >> job->bits], product);
            add(to[branch & (states - 1)], product);
        }
        normalise(to, states);
    }
    Lanes *later = job->work + POSTERIOR_STEPS * states;
    Lanes *earlier = later + states;
    for (size_t i = 0; i < states * TRELLIS_LANES; i++)
        later[i / TRELLIS_LANES][i % TRELLIS_LANES] = 1.0F;
    for (size_t step = POSTERIOR_STEPS; step-- > 0;) {
        Lanes *odds = memset(job->odds + step * levels, 0, levels * sizeof(Lanes));
        memset(earlier, 0, states * sizeof(Lanes));
        for (size_t branch = 0; branch < states * levels; branch++) {
            const float *forwards = job->work[step * states + (branch >> job->bits)];
            weigh(job->observations[step], job->means[branch], later[branch & (states - 1)],
                  product);
            add(earlier[branch >> job->bits], product);
            for (size_t i = 0; i < TRELLIS_LANES; i++)
                product[i] *= forwards[i];
            add(odds[branch & (levels - 1)], product);
        }
        normalise(earlier, states);
        Lanes *spare = later;
        later = earlier;
        earlier = spare;
    }
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute, not an expression. */
#define DEFINE_KERNEL(set, target)                                                                 \
    target static void set(const Posteriors *posteriors) {                                         \
        run(posteriors);                                                                           \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

FOR_EACH_VECTOR_SET(DEFINE_KERNEL)

void trellis_posteriors(const Posteriors *posteriors) {
    static void (*const SETS[])(const Posteriors *) = {VECTOR_SETS()};
    SETS[vector_set_count() - 1](posteriors);
}
