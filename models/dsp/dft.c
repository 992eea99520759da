#include "models/dsp/dft.h"

#include <gsl/gsl_fft_complex.h>
#include <stdlib.h>
#include <string.h>

float *signal_new(size_t floats) {
    /* A whole cache line, which is more than FFTW asks for, keeps 512-bit loads unsplit. */
    const size_t bytes = (floats / 16 + 1) * 64;
    float *signal = aligned_alloc(64, bytes);
    return signal != NULL ? memset(signal, 0, bytes) : NULL;
}

void *signal_new_behind(size_t size, size_t floats, float **signal) {
    const size_t ahead = (size / 64 + 1) * 16;
    float *all = signal_new(ahead + floats);
    *signal = all != NULL ? all + ahead : NULL;
    return all;
}

/* FFTW aborts if it cannot allocate, so this first looks for more room than its planner takes. */
static bool has_room_to_plan(size_t length) {
    void *volatile room = malloc(((size_t)1 << 20) + 8 * length * sizeof(fftwf_complex));
    const bool has_room = room != NULL;
    free(room);
    return has_room;
}

/* FFTW_ESTIMATE plans at once, and rounds the same way in every run. A plan only suits arrays that
 * are aligned as its own were, so both of these start on a cache line, whatever the length. */
bool dft_open(Dft *dft, size_t length) {
    const size_t apart = (length + 7) / 8 * 8;
    fftwf_complex *in = (fftwf_complex *)signal_new(4 * apart);
    *dft = (Dft){0};
    if (in != NULL && has_room_to_plan(length))
        *dft = (Dft){fftwf_plan_dft_1d((int)length, in, in + apart, FFTW_FORWARD, FFTW_ESTIMATE),
                     fftwf_plan_dft_1d((int)length, in, in + apart, FFTW_BACKWARD, FFTW_ESTIMATE)};
    free(in);
    return dft->forward != NULL && dft->inverse != NULL;
}

void dft_close(Dft *dft) {
    if (dft->forward != NULL)
        fftwf_destroy_plan(dft->forward);
    if (dft->inverse != NULL)
        fftwf_destroy_plan(dft->inverse);
}

void dft_to_frequency(const Dft *dft, float *samples, float *spectrum) {
    fftwf_execute_dft(dft->forward, (fftwf_complex *)samples, (fftwf_complex *)spectrum);
}

void dft_to_time(const Dft *dft, float *spectrum, float *samples) {
    fftwf_execute_dft(dft->inverse, (fftwf_complex *)spectrum, (fftwf_complex *)samples);
}

void planes_to_frequency(const double *planes, size_t plane_count, size_t length, size_t origin,
                         size_t size, double *spectrum) {
    memset(spectrum, 0, 2 * size * sizeof(double));
    for (size_t plane = 0; plane < plane_count; plane++)
        for (size_t i = 0; i < length; i++)
            spectrum[2 * ((i + size - origin) & (size - 1)) + plane] = planes[plane * length + i];
    gsl_fft_complex_radix2_forward(spectrum, 1, size);
}
