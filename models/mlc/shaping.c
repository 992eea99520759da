/* The ideal filter has |F|^2 = max(0, level - sigma^2 / |H|^2). With zero phase its taps gather
 * around the middle and fall off like k^-1.5, and cutting them off is the least-squares fit of that
 * length. Capacity is stationary at the ideal spectrum, so the error of the fit costs only its
 * square. */
#include "models/mlc/shaping.h"

#include "models/dsp/planes.h"
#include "models/dsp/units.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fft_complex.h>
#include <stdlib.h>

enum { SHORTEST_REACH = 48, LONGEST_REACH = 1024, REACH_PER_TAP = 2, GRID_PER_REACH = 64 };

/* Tails with less of the energy than this are not worth their cost in the receiver. */
static const double NEGLIGIBLE_ENERGY = 1e-7;

/* Leaves the filter's taps in `grid`, circularly around entry 0, real and imaginary parts in turn.
 */
static bool sample_ideal_filter(const Taps *channel, double noise_variance, double level,
                                double *grid, size_t size) {
    for (size_t i = 0; i < channel->length; i++) {
        grid[2 * i] = channel->values[i];
        grid[2 * i + 1] = channel->values[channel->length + i];
    }
    if (gsl_fft_complex_radix2_forward(grid, 1, size) != GSL_SUCCESS)
        return false;
    for (size_t i = 0; i < size; i++) {
        const double gain = grid[2 * i] * grid[2 * i] + grid[2 * i + 1] * grid[2 * i + 1];
        grid[2 * i] = gain * level > noise_variance ? sqrt(level - noise_variance / gain) : 0.0;
        grid[2 * i + 1] = 0.0;
    }
    return gsl_fft_complex_radix2_inverse(grid, 1, size) == GSL_SUCCESS;
}

static Status cut_filter(const double *grid, size_t size, size_t reach, size_t planes,
                         Taps **filter) {
    for (double dropped = 0.0; reach > 0; reach--) {
        dropped += 2.0 * plane_dot(grid + 2 * reach, grid + 2 * reach, 2);
        if (dropped > NEGLIGIBLE_ENERGY)
            break;
    }
    const size_t length = 2 * reach + 1;
    double *taps = calloc(2 * length, sizeof *taps);
    if (taps == NULL)
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < 2 * length; i++)
        taps[i] = grid[2 * ((i % length + size - reach) % size) + i / length];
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
        const double real = channel->values[i];
        const double imaginary = channel->values[channel->length + i];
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
    const size_t wanted = SHORTEST_REACH + REACH_PER_TAP * channel->taps->length;
    const size_t reach = wanted < LONGEST_REACH ? wanted : LONGEST_REACH;
    const size_t size = next_power_of_two(GRID_PER_REACH * reach);
    double *grid = calloc(2 * size, sizeof *grid);
    if (grid == NULL)
        return STATUS_NO_MEMORY;
    const Status status = sample_ideal_filter(channel->taps, channel->noise_variance,
                                              channel->water_level, grid, size)
                              ? cut_filter(grid, size, reach, channel->taps->planes, filter)
                              : STATUS_NUMERIC;
    free(grid);
    return status == STATUS_OK ? combine(channel, *filter, shaped) : status;
}
