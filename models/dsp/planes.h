/* Arithmetic on arrays of doubles. In the filter design a complex array is two such planes, all the
 * real parts and then all the imaginary ones, so a real link simply has no second plane. */
#ifndef ISILAB_MODELS_DSP_PLANES_H
#define ISILAB_MODELS_DSP_PLANES_H

#include <stddef.h>

/* Four running sums, so that each addition need not wait for the last. */
static inline double plane_dot(const double *a, const double *b, size_t count) {
    double sums[4] = {0.0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* sum += scale * part */
static inline void plane_add(double *restrict sum, double scale, const double *restrict part,
                             size_t count) {
    for (size_t i = 0; scale != 0.0 && i < count; i++)
        sum[i] += scale * part[i];
}

#endif
