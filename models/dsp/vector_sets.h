/* One binary for any x86-64: a kernel is written once, in plain C that compilers vectorise, and
 * inlined into a wrapper for each instruction set. Other processors get the portable one. */
#ifndef ISILAB_MODELS_DSP_VECTOR_SETS_H
#define ISILAB_MODELS_DSP_VECTOR_SETS_H

#include <stddef.h>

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
/* NOLINTEND(bugprone-macro-parentheses) */

/* How many of them this processor can run. */
static inline size_t vector_set_count(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? 3 : 2;
#endif
    return 1;
}

#endif
