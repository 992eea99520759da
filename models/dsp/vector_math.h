/* Tools for the files named *kernels.c, which hold the inner loops. Those are built with fused
 * multiply-add allowed and floating-point traps off, and never see a NaN.
 *
 * A kernel is written once, in plain C that compilers vectorise, and inlined into a wrapper for
 * each instruction set, so one binary suits any x86-64. Other processors get the portable wrapper.
 * The mathematical functions here have no branches or calls, so that a loop over them
 * vectorises. */
#ifndef ISILAB_MODELS_DSP_VECTOR_MATH_H
#define ISILAB_MODELS_DSP_VECTOR_MATH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* FOR_EACH_VECTOR_SET calls DEFINE(name, attribute) for each set. VECTOR_SETS lists the names, each
 * after `prefix`, slowest first. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are not expressions. */
#if defined(__x86_64__)
#define FOR_EACH_VECTOR_SET(DEFINE)                                                                \
    DEFINE(portable, )                                                                             \
    DEFINE(avx2, __attribute__((target("avx2,fma"))))                                              \
    DEFINE(avx512, __attribute__((target("avx512f,avx2,fma"))))
#define VECTOR_SETS(prefix) prefix portable, prefix avx2, prefix avx512
#else
#define FOR_EACH_VECTOR_SET(DEFINE) DEFINE(portable, )
#define VECTOR_SETS(prefix) prefix portable
#endif

/* Defines name_set, which is the inline function `name` compiled for one set. */
#define KERNEL(set, target, name, parameters, ...)                                                 \
    target static void name##_##set parameters {                                                   \
        name(__VA_ARGS__);                                                                         \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* How many of the instruction sets this processor can run. */
static inline size_t vector_set_count(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? 3 : 2;
#endif
    return 1;
}

/* From an array in the order of VECTOR_SETS: the fastest that can run for rank 0, and so on. */
#define VECTOR_SET_OF_RANK(sets, rank)                                                             \
    ((rank) < vector_set_count() ? (sets)[vector_set_count() - 1 - (rank)] : NULL)

#define INLINE static inline __attribute__((always_inline))

/* Put this before a loop in which no iteration touches memory that another writes. */
#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif

/* Chebyshev interpolants, constant term first: of (2^f - 1) / f on |f| <= 1/2, and of
 * (-log2(1 - d/2) / d - 1) / (1 - d) on 0 <= d <= 1. */
static const float EXP2_FIT[] = {0.693147188F,   0.240226508F,   0.0555035711F,
                                 0.00961808256F, 0.00133908634F, 0.00015453163F};
static const float LOG2_FIT[] = {-0.278652401F,    -0.0983255878F, -0.0379974338F, -0.0172495665F,
                                 -0.000766925908F, -0.0142688155F, 0.0101134559F,  -0.00554761905F};

INLINE float polynomial(const float *coefficients, int count, float x) {
    float value = coefficients[count - 1];
    /* Unless this loop is unrolled whole, the one around it is not vectorised. */
#if defined(__clang__)
#pragma clang loop unroll(full)
#else
#pragma GCC unroll 8
#endif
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

/* 2^-x = power * (1 + growth), for 0 <= x <= 126. */
INLINE float split_exp2(float x, float *fraction) {
    const int32_t whole = (int32_t)(x + 0.5F);
    const float f = (float)whole - x;
    const uint32_t power_bits = (uint32_t)(127 - whole) << 23;
    float power = 0.0F;
    memcpy(&power, &power_bits, sizeof power);
    *fraction = f * polynomial(EXP2_FIT, 6, f);
    return power;
}

INLINE float exp2_of_minus(float x) {
    float fraction = 0.0F;
    const float power = split_exp2(x, &fraction);
    return power + power * fraction;
}

/* 1 - 2^-x, which keeps its relative accuracy as x goes to 0. */
INLINE float one_minus_exp2(float x) {
    float fraction = 0.0F;
    const float power = split_exp2(x, &fraction);
    return (1.0F - power) - power * fraction;
}

/* -log2(1 - d/2) for 0 <= d <= 1. It is exact at both ends, so neither weak layers nor saturated
 * ones show a bias. */
INLINE float minus_log2_near_one(float d) {
    return d * (1.0F + (1.0F - d) * polynomial(LOG2_FIT, 8, d));
}

/* -log2(x) for a positive, normal x. */
INLINE float minus_log2(float x) {
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const float mantissa_gap = 1.0F - (float)(int32_t)(bits & 0x7fffffU) * 0x1p-23F;
    return (float)(126 - (int32_t)(bits >> 23)) + minus_log2_near_one(mantissa_gap);
}

#endif
