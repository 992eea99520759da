/* The few operations on 16-bit lanes that compilers do not find in plain C, for each instruction
 * set: saturating sums, and the high half of a product. */
#ifndef ISILAB_MODELS_LDPC_LANES_H
#define ISILAB_MODELS_LDPC_LANES_H

#include <stdint.h>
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

/* Each set has: add and subtract, which are signed and saturate; excess, which is unsigned and
 * stops at 0; lesser and high_product, which are unsigned; and size, which is |a|. */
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
LANE_OPERATION(portable, , excess, __m128i, _mm_subs_epu16(a, b))
LANE_OPERATION(portable, , lesser, __m128i, _mm_sub_epi16(a, _mm_subs_epu16(a, b)))
LANE_OPERATION(portable, , high_product, __m128i, _mm_mulhi_epu16(a, b))
LANE_OPERATION(portable, , size, __m128i, _mm_max_epi16(a, _mm_subs_epi16(_mm_setzero_si128(), b)))

LANE_OPERATION(avx2, AVX2, add, __m256i, _mm256_adds_epi16(a, b))
LANE_OPERATION(avx2, AVX2, subtract, __m256i, _mm256_subs_epi16(a, b))
LANE_OPERATION(avx2, AVX2, excess, __m256i, _mm256_subs_epu16(a, b))
LANE_OPERATION(avx2, AVX2, lesser, __m256i, _mm256_min_epu16(a, b))
LANE_OPERATION(avx2, AVX2, high_product, __m256i, _mm256_mulhi_epu16(a, b))
LANE_OPERATION(avx2, AVX2, size, __m256i, ((void)b, _mm256_abs_epi16(a)))

LANE_OPERATION(avx512, AVX512, add, __m512i, _mm512_adds_epi16(a, b))
LANE_OPERATION(avx512, AVX512, subtract, __m512i, _mm512_subs_epi16(a, b))
LANE_OPERATION(avx512, AVX512, excess, __m512i, _mm512_subs_epu16(a, b))
LANE_OPERATION(avx512, AVX512, lesser, __m512i, _mm512_min_epu16(a, b))
LANE_OPERATION(avx512, AVX512, high_product, __m512i, _mm512_mulhi_epu16(a, b))
LANE_OPERATION(avx512, AVX512, size, __m512i, ((void)b, _mm512_abs_epi16(a)))

#elif defined(__aarch64__)
#include <arm_neon.h>

LANE_OPERATION(portable, , add, int16x8_t, vqaddq_s16(a, b))
LANE_OPERATION(portable, , subtract, int16x8_t, vqsubq_s16(a, b))
LANE_OPERATION(portable, , excess, uint16x8_t, vqsubq_u16(a, b))
LANE_OPERATION(portable, , lesser, uint16x8_t, vminq_u16(a, b))
LANE_OPERATION(portable, , high_product, uint16x8_t,
               vuzp2q_u16((uint16x8_t)vmull_u16(vget_low_u16(a), vget_low_u16(b)),
                          (uint16x8_t)vmull_high_u16(a, b)))
LANE_OPERATION(portable, , size, int16x8_t, ((void)b, vqabsq_s16(a)))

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
PLAIN_OPERATION(excess, uint16_t, a - b, 0, UINT16_MAX)
PLAIN_OPERATION(lesser, uint16_t, a < b ? a : b, 0, UINT16_MAX)
PLAIN_OPERATION(high_product, uint16_t, (a * b) >> 16, 0, UINT16_MAX)
PLAIN_OPERATION(size, int16_t, a < 0 ? -b : b, 0, INT16_MAX)
#endif

#endif
