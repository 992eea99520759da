#include "models/dsp/dft.h"

#include "models/dsp/vector_doubles.h"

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

size_t dft_fast_length(size_t least) {
    size_t unit = 1;
    while (6 * unit < least)
        unit *= 2;
    return (least + unit - 1) / unit * unit;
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

/* ---- In double precision ---- */

/* FFTW is linked in single precision only, and GSL's transform takes ten times as long as this one.
 * Output LANES k + l is output k of a shorter DFT, of the input times e^(-2 pi j n l / size). So
 * lane l does that DFT, and all lanes take the same radix-2 steps. */

typedef struct {
    double real[LANES], imaginary[LANES];
} Cell;

/* A factor that turns step by step is made afresh this often, before its rounding errors add up. */
enum { FRESH_FACTORS = 32 };

/* The next index in bit-reversed order, among `count`. */
INLINE size_t next_reversed(size_t index, size_t count) {
    size_t bit = count / 2;
    for (; index & bit; bit /= 2)
        index ^= bit;
    return index | bit;
}

INLINE void load_cells(const double *real, const double *imaginary, size_t length, size_t origin,
                       size_t size, Cell *cells) {
    const size_t count = size / LANES;
    const double angle = -2.0 * M_PI / (double)size;
    size_t place = 0;
    for (size_t n = (size - origin) % count; n > 0; n--)
        place = next_reversed(place, count);
    Cell step;
    Cell factor;
    FOR_LANES (lane)
        step.real[lane] = vector_turn(angle * (int)lane, &step.imaginary[lane]);
    for (size_t first = 0; first < length; first += FRESH_FACTORS) {
        const double start = angle * ((double)first - (double)origin);
        FOR_LANES (lane)
            factor.real[lane] = 1.0 + vector_turn(start * (int)lane, &factor.imaginary[lane]);
        for (size_t i = first; i < length && i < first + FRESH_FACTORS; i++) {
            const double value[] = {real[i], imaginary != NULL ? imaginary[i] : 0.0};
            FOR_LANES (lane) {
                const double x = factor.real[lane];
                const double y = factor.imaginary[lane];
                cells[place].real[lane] += value[0] * x - value[1] * y;
                cells[place].imaginary[lane] += value[0] * y + value[1] * x;
                factor.real[lane] += x * step.real[lane] - y * step.imaginary[lane];
                factor.imaginary[lane] += x * step.imaginary[lane] + y * step.real[lane];
            }
            place = next_reversed(place, count);
        }
    }
}

/* Joins the DFTs of `half` cells in pairs. */
INLINE void join_halves(Cell *cells, size_t count, size_t half) {
    const double angle = -M_PI / (double)half;
    Cell twiddles;
    for (size_t k = 0; k < half; k++) {
        if (k % LANES == 0)
            FOR_LANES (lane)
                twiddles.real[lane] =
                    1.0 + vector_turn(angle * (int)(k + lane), &twiddles.imaginary[lane]);
        const double cosine = twiddles.real[k % LANES];
        const double sine = twiddles.imaginary[k % LANES];
        for (size_t i = k; i < count; i += 2 * half) {
            Cell *even = cells + i;
            Cell *odd = even + half;
            FOR_LANES (lane) {
                const double x = cosine * odd->real[lane] - sine * odd->imaginary[lane];
                const double y = cosine * odd->imaginary[lane] + sine * odd->real[lane];
                odd->real[lane] = even->real[lane] - x;
                odd->imaginary[lane] = even->imaginary[lane] - y;
                even->real[lane] += x;
                even->imaginary[lane] += y;
            }
        }
    }
}

INLINE double *transform_body(const double *real, const double *imaginary, size_t length,
                              size_t origin, size_t size, double *spectrum) {
    Cell *cells = (Cell *)spectrum;
    const size_t count = size / LANES;
    load_cells(real, imaginary, length, origin, size, cells);
    for (size_t half = 1; half < count; half *= 2)
        join_halves(cells, count, half);
    for (size_t i = 0; i < count; i++) {
        const Cell cell = cells[i];
        FOR_LANES (lane) {
            spectrum[2 * (i * LANES + lane)] = cell.real[lane];
            spectrum[2 * (i * LANES + lane) + 1] = cell.imaginary[lane];
        }
    }
    return spectrum;
}
VECTORISED(static, double *, transform,
           (const double *real, const double *imaginary, size_t length, size_t origin, size_t size,
            double *spectrum),
           real, imaginary, length, origin, size, spectrum)

void planes_to_frequency(const double *planes, size_t plane_count, size_t length, size_t origin,
                         size_t size, double *spectrum) {
    memset(spectrum, 0, 2 * size * sizeof(double));
    if (size >= LANES) {
        transform(planes, plane_count == 2 ? planes + length : NULL, length, origin, size,
                  spectrum);
        return;
    }
    for (size_t plane = 0; plane < plane_count; plane++)
        for (size_t i = 0; i < length; i++)
            spectrum[2 * ((i + size - origin) & (size - 1)) + plane] = planes[plane * length + i];
    gsl_fft_complex_radix2_forward(spectrum, 1, size);
}
