/* Arrays of complex samples, and their discrete Fourier transforms.
 *
 * The simulation works on "signals": floats, with real and imaginary parts in turn. The filter
 * design works on "planes" of doubles: all the real parts, and then all the imaginary ones, so that
 * a real link simply has no second plane. */
#ifndef ISILAB_MODELS_DSP_DFT_H
#define ISILAB_MODELS_DSP_DFT_H

#include <fftw3.h>
#include <stdbool.h>
#include <stddef.h>

/* Returns a zeroed, aligned signal, or null if memory is short. The caller frees it. */
float *signal_new(size_t floats);

/* Allocates an object of `size` bytes, which it returns, and *signal behind it. One free does. */
void *signal_new_behind(size_t size, size_t floats, float **signal);

/* Unnormalised DFTs of one block. Opening and closing use FFTW's planner: a threaded caller must
 * have made that thread-safe. */
typedef struct {
    fftwf_plan forward, inverse;
} Dft;

/* The least length from `least` on that FFTW transforms quickly: 4, 5 or 6 times a power of two. A
 * prime length can take twenty times as long. */
size_t dft_fast_length(size_t least);

/* The floats that hold a block of this length, with the zeros that fill it up for the kernels. */
static inline size_t dft_padded_floats(size_t length) {
    return (length + 15) / 16 * 32;
}

/* Close it whether this succeeds or not. */
bool dft_open(Dft *dft, size_t length);
void dft_close(Dft *dft);

/* The input and the output are different signals. */
void dft_to_frequency(const Dft *dft, float *samples, float *spectrum);
void dft_to_time(const Dft *dft, float *spectrum, float *samples);

/* The DFT over `size` points, a power of two, of planes whose entry `origin` is at time 0. The
 * spectrum has real and imaginary parts in turn. */
void planes_to_frequency(const double *planes, size_t plane_count, size_t length, size_t origin,
                         size_t size, double *spectrum);

/* The dot product. It keeps four running sums, so that no addition waits for the last. */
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
