#include "models/mlc/shaping.h"

#include "models/dsp/units.h"

#include <complex.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_fft_complex.h>
#include <math.h>
#include <stdlib.h>

/* The ideal filter has |F|^2 = max(0, level - sigma^2 / |H|^2). With zero phase its taps gather
 * around the middle and fall off like k^-1.5, and cutting them off is the least-squares fit of that
 * length. Capacity is stationary at the ideal spectrum, so the error of the fit costs only its
 * square. */

enum {
    LEAST_HALF_LENGTH = 48,
    MOST_HALF_LENGTH = 1024,
    HALF_LENGTH_PER_TAP = 2,
    GRID_OVERSAMPLING = 64
};

/* Tails with less of the energy than this are not worth their cost in the receiver. */
static const double NEGLIGIBLE_ENERGY = 1e-7;

/* Leaves the filter's taps in `grid`, circularly around entry 0, real and imaginary parts in turn.
 */
static bool sample_ideal_filter(const Taps *channel, double noise_variance, double level,
                                double *grid, size_t size) {
    planes_to_frequency(channel->values, 2, channel->length, 0, size, grid);
    for (size_t i = 0; i < size; i++) {
        const double gain = grid[2 * i] * grid[2 * i] + grid[2 * i + 1] * grid[2 * i + 1];
        grid[2 * i] = gain * level > noise_variance ? sqrt(level - noise_variance / gain) : 0.0;
        grid[2 * i + 1] = 0.0;
    }
    return gsl_fft_complex_radix2_inverse(grid, 1, size) == GSL_SUCCESS;
}

static Status cut_filter(const double *grid, size_t size, size_t half_length, size_t planes,
                         Taps **filter) {
    for (double dropped = 0.0; half_length > 0; half_length--) {
        dropped += 2.0 * plane_dot(grid + 2 * half_length, grid + 2 * half_length, 2);
        if (dropped > NEGLIGIBLE_ENERGY)
            break;
    }
    const size_t length = 2 * half_length + 1;
    double *taps = calloc(2 * length, sizeof *taps);
    if (taps == NULL)
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < 2 * length; i++)
        taps[i] = grid[2 * ((i % length + size - half_length) % size) + i / length];
    const Status status = taps_create(taps, planes == 2 ? taps + length : NULL, length, filter);
    free(taps);
    return status;
}

static Status combine(const Channel *given, const Taps *filter, Channel **shaped) {
    const Taps *channel = given->taps;
    const size_t length = channel->length + filter->length - 1;
    double *taps = calloc(2 * length, sizeof *taps);
    if (taps == NULL)
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < channel->length; i++) {
        const double real = creal(taps_at(channel, i));
        const double imaginary = cimag(taps_at(channel, i));
        plane_add(taps + i, real, filter->values, filter->length);
        plane_add(taps + i, -imaginary, filter->values + filter->length, filter->length);
        plane_add(taps + length + i, real, filter->values + filter->length, filter->length);
        plane_add(taps + length + i, imaginary, filter->values, filter->length);
    }
    Channel combined = *given;
    combined.noise_variance /= plane_dot(taps, taps, 2 * length);
    const Status status =
        taps_create(taps, channel->planes == 2 ? taps + length : NULL, length, &combined.taps);
    free(taps);
    return status == STATUS_OK ? channel_create(combined, shaped) : status;
}

Status shaping_design(const Channel *channel, Taps **filter, Channel **shaped) {
    *filter = NULL;
    *shaped = NULL;
    const size_t wanted = LEAST_HALF_LENGTH + HALF_LENGTH_PER_TAP * channel->taps->length;
    const size_t half_length = wanted < MOST_HALF_LENGTH ? wanted : MOST_HALF_LENGTH;
    const size_t size = next_power_of_two(GRID_OVERSAMPLING * half_length);
    double *grid = calloc(2 * size, sizeof *grid);
    if (grid == NULL)
        return STATUS_NO_MEMORY;
    const Status status = sample_ideal_filter(channel->taps, channel->noise_variance,
                                              channel->water_level, grid, size)
                              ? cut_filter(grid, size, half_length, channel->taps->planes, filter)
                              : STATUS_NUMERIC;
    free(grid);
    return status == STATUS_OK ? combine(channel, *filter, shaped) : status;
}
