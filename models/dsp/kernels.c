#include "models/dsp/kernels.h"

#include "models/dsp/vector_math.h"

#include <math.h>

enum { WORD_BITS = 32, WORDS_PER_SUM = 32 };

static const uint32_t LANE_MASKS[WORD_BITS] = {
    1U << 0,  1U << 1,  1U << 2,  1U << 3,  1U << 4,  1U << 5,  1U << 6,  1U << 7,
    1U << 8,  1U << 9,  1U << 10, 1U << 11, 1U << 12, 1U << 13, 1U << 14, 1U << 15,
    1U << 16, 1U << 17, 1U << 18, 1U << 19, 1U << 20, 1U << 21, 1U << 22, 1U << 23,
    1U << 24, 1U << 25, 1U << 26, 1U << 27, 1U << 28, 1U << 29, 1U << 30, 1U << 31};

INLINE void add_symbols(const uint32_t *restrict bits, float amplitude, size_t count,
                        float *restrict signal) {
    for (size_t word = 0; word < count / WORD_BITS; word++, signal += WORD_BITS) {
        const uint32_t value = bits[word];
#pragma GCC unroll 1
        for (size_t lane = 0; lane < WORD_BITS; lane++)
            signal[lane] += (value & LANE_MASKS[lane]) ? amplitude : -amplitude;
    }
}

INLINE void add_scaled(const float *restrict part, float scale, size_t count,
                       float *restrict signal) {
    for (size_t i = 0; i < count; i++)
        signal[i] += scale * part[i];
}

INLINE void multiply(const float *restrict a, const float *restrict b, size_t count,
                     float *restrict product) {
    for (size_t i = 0; i < count; i += 2) {
        product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
        product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    }
}

INLINE void subtract_product(const float *restrict a, const float *restrict b, size_t count,
                             float *restrict signal) {
    for (size_t i = 0; i < count; i += 2) {
        signal[i] -= a[i] * b[i] - a[i + 1] * b[i + 1];
        signal[i + 1] -= a[i] * b[i + 1] + a[i + 1] * b[i];
    }
}

/* Box and Muller's transform. A word of the first half gives the radius, and its partner in the
 * second half an angle within +-pi/2 and the sign of the cosine. */
INLINE void gaussian(const uint32_t *restrict words, float deviation, size_t count,
                     float *restrict samples) {
    static const float SINE[] = {1.0F,         -1.0F / 6,     1.0F / 120,
                                 -1.0F / 5040, 1.0F / 362880, -1.0F / 39916800.0F};
    static const float COSINE[] = {1.0F,         -1.0F / 2,       1.0F / 24,          -1.0F / 720,
                                   1.0F / 40320, -1.0F / 3628800, 1.0F / 479001600.0F};
    const size_t half = count / 2;
    for (size_t i = 0; i < half; i++) {
        const float uniform = ((float)(int32_t)(words[i] >> 1) + 0.5F) * 0x1p-31F;

        const float radius = deviation * sqrtf(2.0F * (float)M_LN2 * minus_log2(uniform));

        const uint32_t angle_word = words[half + i];
        const float angle = ((float)(int32_t)(angle_word >> 1) * 0x1p-31F - 0.5F) * (float)M_PI;
        const float sign = (float)(int32_t)(angle_word & 1U) * 2.0F - 1.0F;
        samples[i] = radius * angle * polynomial(SINE, 6, angle * angle);
        samples[half + i] = radius * sign * polynomial(COSINE, 7, angle * angle);
    }
}

/* 1 - log2(1 + 2^-x) = min(x, 0) - log2(1 - d/2), with d = 1 - 2^-|x|. */
INLINE float information_of(float llr_bits) {
    const float magnitude = fabsf(llr_bits);
    const float d = one_minus_exp2(smaller_positive(magnitude, 30.0F));
    return 0.5F * (llr_bits - magnitude) + minus_log2_near_one(d);
}

INLINE void information(const float *restrict output, const uint32_t *restrict bits,
                        float llr_scale, size_t count, double sums[2]) {
    const float scale = llr_scale * (float)M_LOG2E;
    const size_t words = count / WORD_BITS;
    sums[0] = sums[1] = 0.0;
    /* Single precision holds only a short run of terms; the runs add up in double. */
    for (size_t first = 0; first < words; first += WORDS_PER_SUM) {
        float lanes[WORD_BITS] = {0.0F};
        for (size_t word = first; word < words && word < first + WORDS_PER_SUM; word++) {
            const uint32_t value = bits[word];
            const float *samples = output + word * WORD_BITS;
#pragma GCC unroll 1
            for (size_t lane = 0; lane < WORD_BITS; lane++)
                lanes[lane] +=
                    information_of(samples[lane] * ((value & LANE_MASKS[lane]) ? scale : -scale));
        }
        for (size_t lane = 0; lane < WORD_BITS; lane++)
            sums[lane % 2] += (double)lanes[lane];
    }
}

#define DEFINE_KERNELS(set, target)                                                                \
    KERNEL(set, target, add_symbols, (const uint32_t *x, float a, size_t n, float *y), x, a, n, y) \
    KERNEL(set, target, gaussian, (const uint32_t *x, float a, size_t n, float *y), x, a, n, y)    \
    KERNEL(set, target, add_scaled, (const float *x, float a, size_t n, float *y), x, a, n, y)     \
    KERNEL(set, target, multiply, (const float *a, const float *b, size_t n, float *y), a, b, n,   \
           y)                                                                                      \
    KERNEL(set, target, subtract_product, (const float *a, const float *b, size_t n, float *y), a, \
           b, n, y)                                                                                \
    KERNEL(set, target, information,                                                               \
           (const float *x, const uint32_t *bits, float a, size_t n, double y[2]), x, bits, a, n,  \
           y)                                                                                      \
    static const Kernels set = {                                                                   \
        #set,           add_symbols_##set,      gaussian_##set,   add_scaled_##set,                \
        multiply_##set, subtract_product_##set, information_##set};

FOR_EACH_VECTOR_SET(DEFINE_KERNELS)

const Kernels *kernels_get(size_t rank) {
    static const Kernels *const SETS[] = {VECTOR_SETS(&)};
    return VECTOR_SET_OF_RANK(SETS, rank);
}
