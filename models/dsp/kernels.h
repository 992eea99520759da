/* The inner loops on signals, compiled for several instruction sets and chosen at run time.
 *
 * A signal is an array of floats, real and imaginary parts in turn. `count` counts floats and is a
 * multiple of 32. Arrays do not overlap. */
#ifndef ISILAB_MODELS_DSP_KERNELS_H
#define ISILAB_MODELS_DSP_KERNELS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;

    /* signal += amplitude for each set bit, and -= for each clear one, lowest bit first. */
    void (*add_symbols)(const uint32_t *bits, float amplitude, size_t count, float *signal);

    /* Gaussian samples out to 6.6 deviations, from as many words of random bits. */
    void (*gaussian)(const uint32_t *words, float deviation, size_t count, float *samples);

    /* signal += scale * part */
    void (*add_scaled)(const float *part, float scale, size_t count, float *signal);

    /* product = a * b, as complex numbers. */
    void (*multiply)(const float *a, const float *b, size_t count, float *product);

    /* signal -= a * b, as complex numbers. */
    void (*subtract_product)(const float *a, const float *b, size_t count, float *signal);

    /* The sums of 1 - log2(1 + e^-L) over the real and over the imaginary parts, where L is
     * llr_scale * output, signed by the bit. Each term is good to about 3e-7 of its size. */
    void (*information)(const float *output, const uint32_t *bits, float llr_scale, size_t count,
                        double sums[2]);
} Kernels;

/* The sets that this processor can run, fastest first from rank 0. Null past the last. */
const Kernels *kernels_get(size_t rank);

#endif
