#include "models/ldpc/kernels.h"

#include "models/ldpc/lanes.h"
#include "models/ldpc/matrix.h"

#include <math.h>
#include <stdlib.h>

/* Inside a check, sizes have FINER more bits. */
enum {
    FINER = 5,
    LARGEST_INPUT = (1 << (16 - FINER)) - 1,
    T_REACH = 8 * LLR_UNITS_PER_BIT << FINER
};

/* Two checks can still outvote the channel. */
static const float LARGEST_CHANNEL_LLR = 24.0F;

/* With the sanitizers' checks in every copy, unrolled code takes half a minute to compile. */
#if defined(ISILAB_SANITIZED)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 8")
#endif

/* The usual degrees get code of their own, which keeps a whole check in registers. */
#define FIXED_DEGREE(value, statement)                                                             \
    case value: {                                                                                  \
        const size_t degree = (value);                                                             \
        statement;                                                                                 \
        break;                                                                                     \
    }
#if defined(ISILAB_SANITIZED)
#define WITH_FIXED_DEGREE(given, statement)                                                        \
    {                                                                                              \
        const size_t degree = (given);                                                             \
        statement;                                                                                 \
    }
#else
#define WITH_FIXED_DEGREE(given, statement)                                                        \
    switch (given) {                                                                               \
        FIXED_DEGREE(3, statement)                                                                 \
        FIXED_DEGREE(4, statement)                                                                 \
        FIXED_DEGREE(5, statement)                                                                 \
        FIXED_DEGREE(6, statement)                                                                 \
        FIXED_DEGREE(7, statement)                                                                 \
    default: {                                                                                     \
        const size_t degree = (given);                                                             \
        statement;                                                                                 \
    }                                                                                              \
    }
#endif

/* These three take whole multiples of CHECK_LANES. */

LANES_INLINE void scatter(const int16_t *restrict values, const uint32_t *restrict places,
                          size_t count, int16_t *restrict slots) {
    for (size_t i = 0; i < count; i += 8) {
        UNROLLED for (size_t k = 0; k < 8; k++) slots[places[i + k]] = values[i + k];
    }
}

LANES_INLINE void quantise(const float *restrict bits, size_t count, int16_t *restrict llrs) {
    for (size_t i = 0; i < count; i += CHECK_LANES)
        for (size_t lane = 0; lane < CHECK_LANES; lane++) {
            const float size = fabsf(bits[i + lane]);
            const float units =
                (size < LARGEST_CHANNEL_LLR ? size : LARGEST_CHANNEL_LLR) * LLR_UNITS_PER_BIT +
                0.5F;
            llrs[i + lane] = (int16_t)(int32_t)copysignf(units, bits[i + lane]);
        }
}

LANES_INLINE uint64_t strength(const int16_t *llrs, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i += CHECK_LANES) {
        int32_t part = 0;
        for (size_t lane = 0; lane < CHECK_LANES; lane++)
            part += abs(llrs[i + lane]);
        sum += (uint64_t)part;
    }
    return sum;
}

#define SET(name) portable_##name
#define TARGET
#define NAME "portable"
#define ROTATED(column, shift) portable_load((column) + (shift))
#include "models/ldpc/kernel_body.h"

#if defined(__x86_64__)
#define SET(name) avx2_##name
#define TARGET AVX2
#define NAME "avx2"
#define ROTATED(column, shift) avx2_load((column) + (shift))
#include "models/ldpc/kernel_body.h"

/* The permutation looks at the low five bits of each index only. */
AVX512 LANES_INLINE avx512_Lanes rotate(const int16_t *column, uint32_t shift) {
    const avx512_Lanes in_order = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                   16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return (avx512_Lanes)_mm512_permutexvar_epi16((__m512i)(in_order + (uint16_t)shift),
                                                  _mm512_load_si512(column));
}

#define SET(name) avx512_##name
#define TARGET AVX512
#define NAME "avx512"
#define ROTATED(column, shift) rotate(column, shift)
#include "models/ldpc/kernel_body.h"
#endif

const DecoderKernels *decoder_kernels(size_t rank) {
    const DecoderKernels *sets[3] = {NULL};
    size_t count = 0;
#if defined(__x86_64__)
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (has_avx2 && __builtin_cpu_supports("avx512bw"))
        sets[count++] = &avx512_kernels;
    if (has_avx2)
        sets[count++] = &avx2_kernels;
#endif
    sets[count++] = &portable_kernels;
    return rank < count ? sets[rank] : NULL;
}
