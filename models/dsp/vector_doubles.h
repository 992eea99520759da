/* Tools for the inner loops of the exact rates, which work in double precision.
 *
 * Like the kernels of vector_math.h, such a loop is written once and compiled for each instruction
 * set. Unlike them it gives the same bits on all: it keeps LANES running sums however wide the
 * vectors are, and the Makefile builds its file without fused multiply-add. */
#ifndef ISILAB_MODELS_DSP_VECTOR_DOUBLES_H
#define ISILAB_MODELS_DSP_VECTOR_DOUBLES_H

#include "models/dsp/vector_math.h"

#include <math.h>
#include <stdbool.h>

enum { LANES = 8 };

/* The fastest set, counted from the portable one. A test links its own in place of this one. */
size_t vector_set_in_use(void);

/* Defines the function `name`, which runs the inline function name_body on the fastest set. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are not expressions. */
#define VECTORISED_FOR(set, target, type, name, parameters, ...)                                   \
    target static type name##_##set parameters {                                                   \
        return name##_body(__VA_ARGS__);                                                           \
    }
#if defined(__x86_64__)
#define VECTORISED(linkage, type, name, parameters, ...)                                           \
    VECTORISED_FOR(avx2, __attribute__((target("avx2"))), type, name, parameters, __VA_ARGS__)     \
    VECTORISED_FOR(avx512, __attribute__((target("avx512f"))), type, name, parameters,             \
                   __VA_ARGS__)                                                                    \
    VECTORISED_FOR(portable, __attribute__((noinline)), type, name, parameters, __VA_ARGS__)       \
    linkage type name parameters {                                                                 \
        static type(*const SETS[]) parameters = {name##_portable, name##_avx2, name##_avx512};     \
        return SETS[vector_set_in_use()](__VA_ARGS__);                                             \
    }
#else
#define VECTORISED(linkage, type, name, parameters, ...)                                           \
    linkage type name parameters {                                                                 \
        return name##_body(__VA_ARGS__);                                                           \
    }
#endif

/* A loop over the lanes. If GCC unrolled it, it would no longer see one vector there. */
#if defined(__clang__)
#define FOR_LANES(lane) INDEPENDENT for (size_t lane = 0; lane < LANES; lane++)
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define FOR_LANES(lane)                                                                            \
    _Pragma("GCC unroll 1") INDEPENDENT for (size_t lane = 0; lane < LANES; lane++)
#define UNROLLED _Pragma("GCC unroll 16")
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

static inline size_t whole_lanes(size_t count) {
    return (count + LANES - 1) / LANES * LANES;
}

INLINE double sum_of_lanes(const double lanes[LANES]) {
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
           ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

enum { POWER_SUMS = LANES };
static const double NEGLIGIBLE_SQUARE = 1e-12; /* its powers would be slow denormal numbers */

/* Adds the second, third, ... powers of scale * values[i], or with `is_squared` of scale *
 * values[i]^2, where that is at most `limit`. Returns whether any is above it. */
INLINE bool add_to_power_sums(double sums[POWER_SUMS][LANES], double scale, const double *values,
                              size_t count, bool is_squared, double limit) {
    double excluded[LANES] = {0.0};
    double last[LANES] = {0.0};
    for (size_t i = count / LANES * LANES; i < count; i++)
        last[i % LANES] = values[i];
    for (size_t i = 0; i < count; i += LANES) {
        const double *part = i + LANES <= count ? values + i : last;
        FOR_LANES (lane) {
            const double given = scale * part[lane] * (is_squared ? part[lane] : 1.0);
            const double small = given > limit ? 0.0 : given;
            const double square = small > NEGLIGIBLE_SQUARE ? small : 0.0;
            double power = square;
            excluded[lane] += given - small;
            UNROLLED
            for (size_t k = 0; k < POWER_SUMS; k++)
                sums[k][lane] += power *= square;
        }
    }
    return sum_of_lanes(excluded) > 0.0;
}

/* The functions below have no branches or calls, and are good to about 1e-15. */

INLINE uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

INLINE double double_of(uint64_t bits) {
    double value = 0.0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Adding this rounds a number to an integer, and leaves that in the lowest bits of the sum. */
static const double ROUNDER = 0x1.8p52;

/* 1 / n! */
static const double TAYLOR[] = {1.0,
                                1.0,
                                1.0 / 2,
                                1.0 / 6,
                                1.0 / 24,
                                1.0 / 120,
                                1.0 / 720,
                                1.0 / 5040,
                                1.0 / 40320,
                                1.0 / 362880,
                                1.0 / 3628800,
                                1.0 / 39916800,
                                1.0 / 479001600,
                                1.0 / 6227020800,
                                1.0 / 87178291200,
                                1.0 / 1307674368000,
                                1.0 / 20922789888000,
                                1.0 / 355687428096000,
                                1.0 / 6402373705728000,
                                1.0 / 121645100408832000.0};

/* The sum of x^k / (first + 2k)! for first + 2k up to `last`. */
INLINE double alternate_terms(int first, int last, double x) {
    double sum = TAYLOR[last];
    UNROLLED
    for (int n = last - 2; n >= first; n -= 2)
        sum = sum * x + TAYLOR[n];
    return sum;
}

/* e^x - 1, for |x| < 700. */
INLINE double vector_expm1(double x) {
    const double rounded = x * M_LOG2E + ROUNDER;
    const double power = double_of((bits_of(rounded) + 1023) << 52);
    const double r = x - (rounded - ROUNDER) * M_LN2;
    const double rise = r * alternate_terms(1, 11, r * r) + r * r * alternate_terms(2, 12, r * r);
    return (power - 1.0) + power * rise;
}

/* ln(1 + x), for x >= 0. It is n ln 2 + 2 atanh z, with n such that z is small. */
INLINE double vector_log1p(double x) {
    const uint64_t exponent = bits_of((1.0 + x) * M_SQRT2) >> 52;
    const double scale = double_of((2046 - exponent) << 52);
    const double excess = x * scale + (scale - 1.0);
    const double z = excess / (excess + 2.0);
    double sum = 2.0 / 19.0;
    UNROLLED
    for (int k = 17; k > 0; k -= 2)
        sum = sum * (z * z) + 2.0 / k;
    return (double_of(bits_of(ROUNDER) + exponent) - (ROUNDER + 1023.0)) * M_LN2 + z * sum;
}

/* e^(jx) - 1: it returns cos x - 1, and stores sin x. The error grows in proportion to x. */
INLINE double vector_turn(double x, double *sine) {
    const double half = x / 2.0 - ((x * (M_1_PI / 2.0) + ROUNDER) - ROUNDER) * M_PI;
    const double half_sine = half * alternate_terms(1, 19, -half * half);
    *sine = 2.0 * half_sine * alternate_terms(0, 18, -half * half);
    return -2.0 * half_sine * half_sine;
}

#endif
