/* Single-precision functions without branches or calls, so that a loop over them vectorises. They
 * are for files named *kernels.c, which are built with fused multiply-add allowed and
 * floating-point traps off, and never see a NaN. */
#ifndef ISILAB_MODELS_DSP_VECTOR_MATH_H
#define ISILAB_MODELS_DSP_VECTOR_MATH_H

#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

/* Before a loop whose turns touch no memory that another writes. */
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
INLINE float split_exp2(float x, float *growth) {
    const int32_t whole = (int32_t)(x + 0.5F);
    const float f = (float)whole - x;
    const uint32_t power_bits = (uint32_t)(127 - whole) << 23;
    float power = 0.0F;
    memcpy(&power, &power_bits, sizeof power);
    *growth = f * polynomial(EXP2_FIT, 6, f);
    return power;
}

INLINE float exp2_of_minus(float x) {
    float growth = 0.0F;
    const float power = split_exp2(x, &growth);
    return power + power * growth;
}

/* Accurate relative to its own size as x goes to 0. */
INLINE float one_minus_exp2(float x) {
    float growth = 0.0F;
    const float power = split_exp2(x, &growth);
    return (1.0F - power) - power * growth;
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
