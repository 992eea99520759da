#include "models/equaliser/dfe.h"

#include <complex.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <stdlib.h>

/* The factorisation takes length times band squared, and cannot be interrupted. */
enum { WIDE_BAND = 128, LONGEST_ON_WIDE_BAND = 513 };

double complex dfe_forward_tap(const DfeFilter *forward, size_t i) {
    return forward->taps->planes == 1
               ? forward->values[i]
               : forward->values[2 * i] + forward->values[2 * i + 1] * (double complex)I;
}

/* GSL's band holds column j from the diagonal down in its row j. A complex entry is a block of four
 * real ones. */
static void fill_band(const DfeFilter *forward, double noise_variance, gsl_matrix *band) {
    const Taps *taps = forward->taps;
    for (size_t lag = 0; lag < band->size2 / taps->planes; lag++) {
        double complex entry = lag == 0 ? noise_variance : 0.0;
        for (size_t i = 0; i < forward->start; i++)
            entry += taps_at(taps, i + lag) * conj(taps_at(taps, i));
        for (size_t j = 0; j + lag < forward->length; j++) {
            entry +=
                taps_at(taps, forward->start + j + lag) * conj(taps_at(taps, forward->start + j));
            gsl_matrix_set(band, taps->planes * j, taps->planes * lag, creal(entry));
            if (taps->planes == 1)
                continue;
            gsl_matrix_set(band, 2 * j + 1, 2 * lag, creal(entry));
            gsl_matrix_set(band, 2 * j, 2 * lag + 1, cimag(entry));
            if (lag > 0)
                gsl_matrix_set(band, 2 * j + 1, 2 * lag - 1, -cimag(entry));
        }
    }
}

static Status solve(DfeFilter *forward, double noise_variance) {
    const Taps *taps = forward->taps;
    const size_t size = taps->planes * forward->length;
    gsl_matrix *band = gsl_matrix_calloc(
        size, taps->planes * (taps->length < forward->length ? taps->length : forward->length));
    if (band == NULL)
        return STATUS_NO_MEMORY;
    fill_band(forward, noise_variance, band);
    for (size_t i = 0; i < size; i++) {
        const double complex value = taps_at(taps, forward->start + i / taps->planes);
        forward->values[i] = i % taps->planes == 0 ? creal(value) : cimag(value);
    }
    gsl_vector_view filter = gsl_vector_view_array(forward->values, size);
    const bool good = gsl_linalg_cholesky_band_decomp(band) == GSL_SUCCESS &&
                      gsl_linalg_cholesky_band_svx(band, &filter.vector) == GSL_SUCCESS;
    gsl_matrix_free(band);
    forward->gain = 0.0;
    for (size_t i = 0; i < forward->length; i++)
        forward->gain +=
            creal(conj(dfe_forward_tap(forward, i)) * taps_at(taps, forward->start + i));
    return good && forward->gain > 0.0 && forward->gain < 1.0 ? STATUS_OK : STATUS_NUMERIC;
}

/* A filter that cannot see all of a symbol tries the peak near its start, middle and end. */
static Status place_filter(DfeFilter *forward, double noise_variance) {
    const Taps *taps = forward->taps;
    const size_t peak = taps_peak_index(taps->values, taps->values + taps->length, taps->length);
    size_t best_start = 0;
    double best_gain = 0.0;
    for (size_t tenths = 1; tenths < 10 && forward->length < 2 * taps->length; tenths += 4) {
        const size_t lead = forward->length * tenths / 10;
        forward->start = peak > lead ? peak - lead : 0;
        if (solve(forward, noise_variance) == STATUS_OK && forward->gain > best_gain) {
            best_gain = forward->gain;
            best_start = forward->start;
        }
    }
    forward->start = best_start;
    return solve(forward, noise_variance);
}

Status dfe_design(const Channel *channel, size_t length, DfeFilter *forward) {
    const bool is_too_long = channel->taps->length > WIDE_BAND && length > LONGEST_ON_WIDE_BAND;
    *forward = (DfeFilter){channel->taps, is_too_long ? LONGEST_ON_WIDE_BAND : length, 0,
                           calloc(2 * length, sizeof(double)), 0.0};
    return forward->values != NULL ? place_filter(forward, channel->noise_variance)
                                   : STATUS_NO_MEMORY;
}

double complex dfe_feedback_tap(const DfeFilter *forward, size_t lag) {
    double complex weight = 0.0;
    for (size_t i = 0; i < forward->length; i++)
        weight +=
            conj(dfe_forward_tap(forward, i)) * taps_at(forward->taps, forward->start + i + lag);
    return weight / forward->gain;
}
