/* Each loop is written once, in plain C that compilers vectorise, and inlined into one wrapper for
 * each instruction set. This file is built with fused multiply-add allowed and floating-point traps
 * off; it never sees a NaN. */
#include "models/receiver/kernels.h"

#include <math.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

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

/* Chebyshev interpolants, constant term first: of (2^f - 1) / f on |f| <= 1/2, and of
 * (-log2(1 - d/2) / d - 1) / (1 - d) on 0 <= d <= 1. */
static const float EXP2_FIT[] = {0.693147188F,   0.240226508F,   0.0555035711F,
                                 0.00961808256F, 0.00133908634F, 0.00015453163F};
static const float LOG2_FIT[] = {-0.278652401F,    -0.0983255878F, -0.0379974338F, -0.0172495665F,
                                 -0.000766925908F, -0.0142688155F, 0.0101134559F,  -0.00554761905F};

INLINE float polynomial(const float *coefficients, int count, float x) {
    float value = coefficients[count - 1];
#pragma GCC unroll 8
    for (int k = count - 2; k >= 0; k--)
        value = value * x + coefficients[k];
    return value;
}

/* Positive floats order as their bits do. A float comparison here makes GCC branch instead. */
INLINE float smaller_positive(float a, float b) {
    int32_t a_bits = 0;
    int32_t b_bits = 0;
    memcpy(&a_bits, &a, sizeof a);
    memcpy(&b_bits, &b, sizeof b);
    a_bits = a_bits < b_bits ? a_bits : b_bits;
    memcpy(&a, &a_bits, sizeof a);
    return a;
}

/* 1 - 2^-x for 0 <= x <= 30, accurate relative to its own size as x goes to 0. */
INLINE float one_minus_exp2(float x) {
    const int32_t whole = (int32_t)(x + 0.5F);
    const float f = (float)whole - x;
    const float fraction_growth = f * polynomial(EXP2_FIT, 6, f);
    const uint32_t power_bits = (uint32_t)(127 - whole) << 23;
    float power = 0.0F;
    memcpy(&power, &power_bits, sizeof power);
    return (1.0F - power) - power * fraction_growth;
}

/* -log2(1 - d/2) for 0 <= d <= 1. It is exact at both ends, so neither weak layers nor saturated
 * ones show a bias. */
INLINE float minus_log2_near_one(float d) {
    return d * (1.0F + (1.0F - d) * polynomial(LOG2_FIT, 8, d));
}

/* Box and Muller's transform. A word of the first half gives the radius, and its partner in the
 * second half an angle within +-pi/2 and the sign of the cosine. */
INLINE void gaussian(const uint32_t *restrict words, float deviation, size_t count,
                     float *restrict samples) {
    static const float SINE[] = {1.0F,         -1.0F / 6,     1.0F / 120,
                                 -1.0F / 5040, 1.0F / 362880, -1.0F / 39916800};
    static const float COSINE[] = {1.0F,         -1.0F / 2,       1.0F / 24,       -1.0F / 720,
                                   1.0F / 40320, -1.0F / 3628800, 1.0F / 479001600};
    const size_t half = count / 2;
    for (size_t i = 0; i < half; i++) {
        const float uniform = ((float)(int32_t)(words[i] >> 1) + 0.5F) * 0x1p-31F;
        uint32_t bits = 0;
        memcpy(&bits, &uniform, sizeof bits);
        const float mantissa_gap = 1.0F - (float)(int32_t)(bits & 0x7fffffU) * 0x1p-23F;
        const float minus_log2 =
            (float)(126 - (int32_t)(bits >> 23)) + minus_log2_near_one(mantissa_gap);
        const float radius = deviation * sqrtf(2.0F * (float)M_LN2 * minus_log2);

        const uint32_t turn = words[half + i];
        const float angle = ((float)(int32_t)(turn >> 1) * 0x1p-31F - 0.5F) * (float)M_PI;
        const float sign = (float)(int32_t)(turn & 1U) * 2.0F - 1.0F;
        samples[i] = radius * angle * polynomial(SINE, 6, angle * angle);
        samples[half + i] = radius * sign * polynomial(COSINE, 7, angle * angle);
    }
}

/* 1 - log2(1 + 2^-x) = min(x, 0) - log2(1 - d/2), with d = 1 - 2^-|x|. */
INLINE float information_of(float llr_bits) {
    const float size = fabsf(llr_bits);
    const float d = one_minus_exp2(smaller_positive(size, 30.0F));
    return 0.5F * (llr_bits - size) + minus_log2_near_one(d);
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

/* NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute, not an expression. */
#define DEFINE_KERNELS(set, target)                                                                \
    target static void add_symbols_##set(const uint32_t *bits, float amplitude, size_t count,      \
                                         float *signal) {                                          \
        add_symbols(bits, amplitude, count, signal);                                               \
    }                                                                                              \
    target static void gaussian_##set(const uint32_t *words, float deviation, size_t count,        \
                                      float *samples) {                                            \
        gaussian(words, deviation, count, samples);                                                \
    }                                                                                              \
    target static void multiply_##set(const float *a, const float *b, size_t count, float *out) {  \
        multiply(a, b, count, out);                                                                \
    }                                                                                              \
    target static void subtract_##set(const float *a, const float *b, size_t count, float *out) {  \
        subtract_product(a, b, count, out);                                                        \
    }                                                                                              \
    target static void information_##set(const float *output, const uint32_t *bits, float scale,   \
                                         size_t count, double sums[2]) {                           \
        information(output, bits, scale, count, sums);                                             \
    }                                                                                              \
    static const Kernels set = {#set,           add_symbols_##set, gaussian_##set,                 \
                                multiply_##set, subtract_##set,    information_##set};
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_KERNELS(portable, )
#if defined(__x86_64__)
DEFINE_KERNELS(avx2, __attribute__((target("avx2,fma"))))
DEFINE_KERNELS(avx512, __attribute__((target("avx512f,avx2,fma"))))
#endif

const Kernels *kernels_get(size_t rank) {
    const Kernels *usable[3];
    size_t count = 0;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        if (__builtin_cpu_supports("avx512f"))
            usable[count++] = &avx512;
        usable[count++] = &avx2;
    }
#endif
    usable[count++] = &portable;
    return rank < count ? usable[rank] : NULL;
}
