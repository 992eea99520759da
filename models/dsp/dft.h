/* Signals, which are arrays of floats with real and imaginary parts in turn, and their transforms.
 */
#ifndef ISILAB_MODELS_DSP_DFT_H
#define ISILAB_MODELS_DSP_DFT_H

#include <fftw3.h>
#include <stdbool.h>
#include <stddef.h>

/* Zeroed and aligned for the transforms and the kernels, or null. The caller frees it. */
float *signal_new(size_t floats);

/* The same behind an object of `size` bytes, in one allocation. */
void *signal_new_behind(size_t size, size_t floats, float **signal);

/* Unnormalised DFTs of one block. Opening and closing use FFTW's planner: a threaded caller must
 * have made that thread-safe. */
typedef struct {
    fftwf_plan forward, inverse;
} Dft;

/* Close it whether this succeeds or not. */
bool dft_open(Dft *dft, size_t length);
void dft_close(Dft *dft);

/* Between two distinct signals. */
void dft_to_frequency(const Dft *dft, float *samples, float *spectrum);
void dft_to_time(const Dft *dft, float *spectrum, float *samples);

#endif
