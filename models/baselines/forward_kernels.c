#include "models/baselines/forward_kernels.h"

#include "models/dsp/vector_math.h"
#include "models/dsp/vector_sets.h"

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

/* NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute, not an expression. */
#define DEFINE_KERNEL(set, target)                                                                 \
    target static void set(const ForwardStep *step) {                                              \
        forward(step);                                                                             \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

FOR_EACH_VECTOR_SET(DEFINE_KERNEL)

ForwardKernel trellis_kernel(size_t rank) {
    static const ForwardKernel SETS[] = {VECTOR_SETS()};
    return rank < vector_set_count() ? SETS[vector_set_count() - 1 - rank] : NULL;
}
