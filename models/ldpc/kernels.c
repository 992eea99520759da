/* An input of size L is wrong with odds e = 2^-L. The odds that a sum of bits is wrong are kept as
 * a fraction, wrong : right, which takes in one more input as (wrong + right e) : (right + wrong
 * e). That is the exact sum-product rule, with one exponential and one logarithm an edge, and it
 * loses no precision for large LLRs as the product of tanh does. A pass forwards and one backwards
 * give each edge the fraction for all the others. */
#include "models/ldpc/kernels.h"

#include "models/ldpc/matrix.h"
#include "models/vector/math.h"
#include "models/vector/sets.h"

#include <math.h>

static const float LARGEST_LLR = 40.0F;
static const uint32_t SIGN = 0x80000000U;

typedef struct {
    _Alignas(64) float beliefs[MAX_CHECK_DEGREE][CHECK_LANES];
    float odds[MAX_CHECK_DEGREE][CHECK_LANES];
    float wrong[MAX_CHECK_DEGREE + 1][CHECK_LANES], right[MAX_CHECK_DEGREE + 1][CHECK_LANES];
    uint32_t signs[CHECK_LANES]; /* the sum of the inputs' */
    uint32_t
        faults[CHECK_LANES]; /* a sign bit is set by an unsatisfied check or a changed belief */
} Workspace;

INLINE uint32_t bits_of(float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

INLINE float with_sign(float size, uint32_t sign) {
    const uint32_t bits = (bits_of(size) & ~SIGN) | (sign & SIGN);
    memcpy(&size, &bits, sizeof size);
    return size;
}

INLINE void go_forwards(Workspace *restrict work, const float *restrict messages, size_t degree) {
    uint32_t parity[CHECK_LANES] = {0};
    for (size_t lane = 0; lane < CHECK_LANES; lane++) {
        work->signs[lane] = 0;
        work->wrong[0][lane] = 0x1p-40F;
        work->right[0][lane] = 1.0F;
    }
    for (size_t edge = 0; edge < degree; edge++) {
#pragma GCC unroll 1
        for (size_t lane = 0; lane < CHECK_LANES; lane++) {
            const float input = work->beliefs[edge][lane] - messages[edge * CHECK_LANES + lane];
            const float odds = exp2_of_minus(smaller_positive(fabsf(input), LARGEST_LLR));
            parity[lane] ^= bits_of(work->beliefs[edge][lane]);
            work->signs[lane] ^= bits_of(input);
            work->odds[edge][lane] = odds;
            work->wrong[edge + 1][lane] = work->wrong[edge][lane] + work->right[edge][lane] * odds;
            work->right[edge + 1][lane] = work->right[edge][lane] + work->wrong[edge][lane] * odds;
        }
    }
    for (size_t lane = 0; lane < CHECK_LANES; lane++)
        work->faults[lane] |= parity[lane];
}

INLINE void go_backwards(Workspace *restrict work, float *restrict messages, size_t degree,
                         uint32_t watched) {
    float wrong[CHECK_LANES];
    float right[CHECK_LANES];
    for (size_t lane = 0; lane < CHECK_LANES; lane++) {
        wrong[lane] = 0.0F;
        right[lane] = 1.0F;
    }
    for (size_t edge = degree; edge-- > 0;) {
#pragma GCC unroll 1
        for (size_t lane = 0; lane < CHECK_LANES; lane++) {
            const float belief = work->beliefs[edge][lane];
            const float input = belief - messages[edge * CHECK_LANES + lane];
            const float all_wrong =
                work->wrong[edge][lane] * right[lane] + work->right[edge][lane] * wrong[lane];
            const float all_right =
                work->right[edge][lane] * right[lane] + work->wrong[edge][lane] * wrong[lane];
            const float message =
                with_sign(minus_log2(all_wrong / all_right), work->signs[lane] ^ bits_of(input));
            const float more_wrong = wrong[lane] + right[lane] * work->odds[edge][lane];
            right[lane] += wrong[lane] * work->odds[edge][lane];
            wrong[lane] = more_wrong;
            messages[edge * CHECK_LANES + lane] = message;
            work->beliefs[edge][lane] = input + message;
            work->faults[lane] |= (bits_of(input + message) ^ bits_of(belief)) & watched;
        }
    }
}

/* Compilers do not gather or scatter from plain loops, so each set brings its own. */
typedef void (*Gather)(const float *values, const uint32_t *indices, float *lanes);
typedef void (*Scatter)(float *values, const uint32_t *indices, const float *lanes);

INLINE bool iterate(const DecoderPass *pass, Gather gather, Scatter scatter) {
    Workspace work;
    const uint32_t *bits = pass->bits;
    float *messages = pass->messages;
    memset(work.faults, 0, sizeof work.faults);
    for (size_t bundle = 0; bundle < pass->bundles; bundle++) {
        const size_t degree = pass->degrees[bundle];
        for (size_t edge = 0; edge < degree; edge++)
            gather(pass->beliefs, bits + edge * CHECK_LANES, work.beliefs[edge]);
        go_forwards(&work, messages, degree);
        go_backwards(&work, messages, degree, pass->next_beliefs == NULL ? SIGN : 0);
        for (size_t edge = 0; edge < degree && pass->next_beliefs == NULL; edge++)
            scatter(pass->beliefs, bits + edge * CHECK_LANES, work.beliefs[edge]);
        for (size_t i = 0; pass->next_beliefs != NULL && i < degree * CHECK_LANES; i++)
            pass->next_beliefs[bits[i]] += messages[i];
        bits += degree * CHECK_LANES;
        messages += degree * CHECK_LANES;
    }
    uint32_t faults = 0;
    for (size_t lane = 0; lane < CHECK_LANES; lane++)
        faults |= work.faults[lane];
    return !(faults & SIGN);
}

INLINE void gather_portable(const float *restrict values, const uint32_t *restrict indices,
                            float *restrict lanes) {
    for (size_t lane = 0; lane < CHECK_LANES; lane++)
        lanes[lane] = values[indices[lane]];
}

INLINE void scatter_portable(float *restrict values, const uint32_t *restrict indices,
                             const float *restrict lanes) {
    for (size_t lane = 0; lane < CHECK_LANES; lane++)
        values[indices[lane]] = lanes[lane];
}

#if defined(__x86_64__)
#include <immintrin.h>

#define gather_avx2 gather_portable
#define scatter_avx2 scatter_portable

__attribute__((target("avx512f"))) INLINE void
gather_avx512(const float *values, const uint32_t *indices, float *lanes) {
    _mm512_storeu_ps(lanes,
                     _mm512_i32gather_ps(_mm512_loadu_si512(indices), values, sizeof(float)));
}

__attribute__((target("avx512f"))) INLINE void
scatter_avx512(float *values, const uint32_t *indices, const float *lanes) {
    _mm512_i32scatter_ps(values, _mm512_loadu_si512(indices), _mm512_loadu_ps(lanes),
                         sizeof(float));
}
#endif

/* NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute, not an expression. */
#define DEFINE_KERNEL(set, target)                                                                 \
    target static bool set(const DecoderPass *pass) {                                              \
        return iterate(pass, gather_##set, scatter_##set);                                         \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

FOR_EACH_VECTOR_SET(DEFINE_KERNEL)

DecoderKernel decoder_kernel(size_t rank) {
    static const DecoderKernel SETS[] = {VECTOR_SETS()};
    return rank < vector_set_count() ? SETS[vector_set_count() - 1 - rank] : NULL;
}
