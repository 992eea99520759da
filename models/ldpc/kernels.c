#include "models/ldpc/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LANES_INLINE static inline __attribute__((always_inline))

typedef uint16_t portable_Lanes __attribute__((vector_size(16)));
typedef int16_t portable_Signed __attribute__((vector_size(16)));

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are not expressions. */
#define LANE_OPERATION(set, attribute, name, Native, expression)                                   \
    attribute LANES_INLINE set##_Lanes set##_##name(set##_Lanes first, set##_Lanes second) {       \
        const Native a = (Native)first;                                                            \
        const Native b = (Native)second;                                                           \
        return (set##_Lanes)(expression);                                                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* These are the operations on 16-bit lanes that compilers do not find in plain C. add and subtract
 * are signed and saturate; subtract_to_zero, minimum, maximum and high_product are unsigned; and
 * magnitude is |a|. */
#if defined(__x86_64__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,fma")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx2,fma")))

typedef uint16_t avx2_Lanes __attribute__((vector_size(32)));
typedef int16_t avx2_Signed __attribute__((vector_size(32)));
typedef uint16_t avx512_Lanes __attribute__((vector_size(64)));
typedef int16_t avx512_Signed __attribute__((vector_size(64)));

LANE_OPERATION(portable, , add, __m128i, _mm_adds_epi16(a, b))
LANE_OPERATION(portable, , subtract, __m128i, _mm_subs_epi16(a, b))
LANE_OPERATION(portable, , subtract_to_zero, __m128i, _mm_subs_epu16(a, b))
LANE_OPERATION(portable, , minimum, __m128i, _mm_sub_epi16(a, _mm_subs_epu16(a, b)))
LANE_OPERATION(portable, , maximum, __m128i, _mm_add_epi16(b, _mm_subs_epu16(a, b)))
LANE_OPERATION(portable, , high_product, __m128i, _mm_mulhi_epu16(a, b))
LANE_OPERATION(portable, , magnitude, __m128i,
               _mm_max_epi16(a, _mm_subs_epi16(_mm_setzero_si128(), b)))

#define WIDE_OPERATIONS(set, attribute, Native, mm)                                                \
    LANE_OPERATION(set, attribute, add, Native, mm##_adds_epi16(a, b))                             \
    LANE_OPERATION(set, attribute, subtract, Native, mm##_subs_epi16(a, b))                        \
    LANE_OPERATION(set, attribute, subtract_to_zero, Native, mm##_subs_epu16(a, b))                \
    LANE_OPERATION(set, attribute, minimum, Native, mm##_min_epu16(a, b))                          \
    LANE_OPERATION(set, attribute, maximum, Native, mm##_max_epu16(a, b))                          \
    LANE_OPERATION(set, attribute, high_product, Native, mm##_mulhi_epu16(a, b))                   \
    LANE_OPERATION(set, attribute, magnitude, Native, ((void)b, mm##_abs_epi16(a)))

WIDE_OPERATIONS(avx2, AVX2, __m256i, _mm256)
WIDE_OPERATIONS(avx512, AVX512, __m512i, _mm512)

#elif defined(__aarch64__)
#include <arm_neon.h>

LANE_OPERATION(portable, , add, int16x8_t, vqaddq_s16(a, b))
LANE_OPERATION(portable, , subtract, int16x8_t, vqsubq_s16(a, b))
LANE_OPERATION(portable, , subtract_to_zero, uint16x8_t, vqsubq_u16(a, b))
LANE_OPERATION(portable, , minimum, uint16x8_t, vminq_u16(a, b))
LANE_OPERATION(portable, , maximum, uint16x8_t, vmaxq_u16(a, b))
LANE_OPERATION(portable, , high_product, uint16x8_t,
               vuzp2q_u16((uint16x8_t)vmull_u16(vget_low_u16(a), vget_low_u16(b)),
                          (uint16x8_t)vmull_high_u16(a, b)))
LANE_OPERATION(portable, , magnitude, int16x8_t, ((void)b, vqabsq_s16(a)))

#else
#define PLAIN_OPERATION(name, Lane, expression, lowest, highest)                                   \
    LANES_INLINE portable_Lanes portable_##name(portable_Lanes first, portable_Lanes second) {     \
        for (size_t i = 0; i < 8; i++) {                                                           \
            const int64_t a = (Lane)first[i];                                                      \
            const int64_t b = (Lane)second[i];                                                     \
            const int64_t value = (expression);                                                    \
            first[i] = (uint16_t)(value < (lowest)    ? (lowest)                                   \
                                  : value > (highest) ? (highest)                                  \
                                                      : value);                                    \
        }                                                                                          \
        return first;                                                                              \
    }

PLAIN_OPERATION(add, int16_t, a + b, INT16_MIN, INT16_MAX)
PLAIN_OPERATION(subtract, int16_t, a - b, INT16_MIN, INT16_MAX)
PLAIN_OPERATION(subtract_to_zero, uint16_t, a - b, 0, UINT16_MAX)
PLAIN_OPERATION(minimum, uint16_t, a < b ? a : b, 0, UINT16_MAX)
PLAIN_OPERATION(maximum, uint16_t, a < b ? b : a, 0, UINT16_MAX)
PLAIN_OPERATION(high_product, uint16_t, (a * b) >> 16, 0, UINT16_MAX)
PLAIN_OPERATION(magnitude, int16_t, a < 0 ? -b : b, 0, INT16_MAX)
#endif

/* Inside a check, magnitudes have EXTRA_BITS more bits. */
enum {
    EXTRA_BITS = 5,
    LARGEST_INPUT = (1 << (16 - EXTRA_BITS)) - 1,
    T_REACH = 8 * LLR_UNITS_PER_BIT << EXTRA_BITS
};

/* The usual degrees get unrolled code of their own, which keeps a whole check in registers. With
 * the sanitizers' checks in every copy, that would take half a minute to compile. */
#define WITH_DEGREE(given, statement)                                                              \
    {                                                                                              \
        const size_t degree = (given);                                                             \
        statement;                                                                                 \
    }
#if defined(ISILAB_SANITIZED)
#define UNROLLED
#define WITH_FIXED_DEGREE(is_wanted, given, statement) WITH_DEGREE(given, statement)
#else
#define UNROLLED _Pragma("GCC unroll 8")
#define FIXED_DEGREE(value, statement)                                                             \
    case value:                                                                                    \
        WITH_DEGREE(value, statement) break;
#define WITH_FIXED_DEGREE(is_wanted, given, statement)                                             \
    switch ((is_wanted) ? (given) : 0) {                                                           \
        FIXED_DEGREE(3, statement)                                                                 \
        FIXED_DEGREE(4, statement)                                                                 \
        FIXED_DEGREE(5, statement)                                                                 \
        FIXED_DEGREE(6, statement)                                                                 \
        FIXED_DEGREE(7, statement)                                                                 \
    default:                                                                                       \
        WITH_DEGREE(given, statement)                                                              \
    }
#endif

static const uint16_t LANE_NUMBERS[CHECK_LANES] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                   11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                   22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

/* One load a lane is faster than the gather instructions. */
LANES_INLINE portable_Lanes portable_gather(const int16_t *slots, const uint32_t *routes) {
    portable_Lanes lanes;
    uint32_t first = 0;
    memcpy(&first, slots + routes[0], sizeof first);
    lanes = (portable_Lanes)(uint32_t __attribute__((vector_size(16)))){first};
    UNROLLED for (size_t lane = 1; lane < 8; lane++) lanes[lane] = (uint16_t)slots[routes[lane]];
    return lanes;
}

LANES_INLINE void quantise(const float *restrict bits, size_t count, float largest,
                           int16_t *restrict llrs) {
    for (size_t i = 0; i < count; i += CHECK_LANES)
        for (size_t lane = 0; lane < CHECK_LANES; lane++) {
            const float magnitude = fabsf(bits[i + lane]);
            const float units =
                (magnitude < largest ? magnitude : largest) * LLR_UNITS_PER_BIT + 0.5F;
            llrs[i + lane] = (int16_t)(int32_t)copysignf(units, bits[i + lane]);
        }
}

LANES_INLINE uint64_t magnitude_sum(const int16_t *llrs, size_t count) {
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
AVX2 LANES_INLINE avx2_Lanes avx2_gather(const int16_t *slots, const uint32_t *routes) {
    return (avx2_Lanes)_mm256_set_m128i((__m128i)portable_gather(slots, routes + 8),
                                        (__m128i)portable_gather(slots, routes));
}

#define SET(name) avx2_##name
#define TARGET AVX2
#define NAME "avx2"
#define ROTATED(column, shift) avx2_load((column) + (shift))
#include "models/ldpc/kernel_body.h"

AVX512 LANES_INLINE avx512_Lanes avx512_gather(const int16_t *slots, const uint32_t *routes) {
    return (avx512_Lanes)_mm512_inserti64x4(
        _mm512_castsi256_si512((__m256i)avx2_gather(slots, routes)),
        (__m256i)avx2_gather(slots, routes + 16), 1);
}

/* The permutation looks at the low five bits of each index only. */
AVX512 LANES_INLINE avx512_Lanes rotate(const int16_t *column, size_t shift) {
    const avx512_Lanes in_order = (avx512_Lanes)_mm512_loadu_si512(LANE_NUMBERS);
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
