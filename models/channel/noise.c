#include "models/channel/noise.h"

#include "models/dsp/magnitude.h"

#include <complex.h>
#include <gsl/gsl_fft_complex.h>
#include <math.h>
#include <stdlib.h>

/* ---- The spectrum ---- */

/* The energy in units of the squared peak, which keeps taps like 1e-200 or 1e300 in range. */
static double relative_energy(const RawTaps *taps, double *peak) {
    const double *const parts[] = {taps->real, taps->imaginary};
    double energy = 0.0;
    *peak = 0.0;
    for (size_t p = 0; p < 2 && parts[p] != NULL; p++)
        *peak = fmax(*peak, fabs(parts[p][taps_peak_index(parts[p], NULL, taps->count)]));
    for (size_t p = 0; p < 2 && parts[p] != NULL; p++)
        for (size_t i = 0; i<taps->count && * peak> 0.0; i++)
            energy += (parts[p][i] / *peak) * (parts[p][i] / *peak);
    return energy;
}

double crosstalk_power(const RawTaps *aggressor, const RawTaps *victim) {
    double peaks[2];
    const double ratio = relative_energy(aggressor, &peaks[0]) / relative_energy(victim, &peaks[1]);
    return ratio * (peaks[0] / peaks[1]) * (peaks[0] / peaks[1]);
}

/* Adds the autocorrelation of white noise through this response, scaled to `power`. */
static Status add_source(Noise *noise, const RawTaps *response, double power, double complex *sum) {
    static const double NEGLIGIBLE_POWER = 1e-40;
    Taps *taps = NULL;
    if (power < NEGLIGIBLE_POWER)
        return STATUS_OK;
    const Status status =
        isfinite(power) ? taps_create(response->real, response->imaginary, response->count, &taps)
                        : STATUS_INVALID;
    for (size_t lag = 0; status == STATUS_OK && lag < taps->length; lag++) {
        const double imaginary = lag > 0 ? -taps->autocorrelation[taps->length + lag] : 0.0;
        sum[lag] += power * (taps->autocorrelation[lag] + imaginary * (double complex)I);
        noise->length = sum[lag] != 0.0 && lag >= noise->length ? lag + 1 : noise->length;
        noise->planes = imaginary != 0.0 ? 2 : noise->planes;
    }
    taps_destroy(taps);
    return status;
}

Status noise_create(const NoiseSources *sources, const RawTaps *victim, Noise **noise) {
    size_t longest = sources->filter.count > 1 ? sources->filter.count : 1;
    for (size_t i = 0; i < sources->aggressor_count; i++)
        longest = sources->aggressors[i].count > longest ? sources->aggressors[i].count : longest;
    *noise = NULL;
    if (longest == 1 && sources->aggressor_count == 0)
        return STATUS_OK;
    Noise *self = calloc(1, sizeof *self + 2 * longest * sizeof(double complex));
    if (self == NULL)
        return STATUS_NO_MEMORY;
    double complex *storage = (double complex *)(self + 1);
    *self = (Noise){.length = 1, .planes = 1, .colour = storage, .crosstalk = storage + longest};
    Status status =
        add_source(self, &sources->filter, sources->filter.count > 0 ? 1.0 : 0.0, self->colour);
    self->colour[0] = 1.0;
    for (size_t i = 0; i < sources->aggressor_count && status == STATUS_OK; i++)
        status = add_source(self, &sources->aggressors[i],
                            crosstalk_power(&sources->aggressors[i], victim), self->crosstalk);
    if (status == STATUS_OK && (self->length > 1 || noise_has_crosstalk(self)))
        *noise = self;
    else
        free(self);
    return status;
}

double noise_crosstalk_power(const Noise *noise) {
    return noise != NULL ? creal(noise->crosstalk[0]) : 0.0;
}

void noise_add_floor(Noise *noise) {
    for (size_t lag = 1; lag < noise->length; lag++)
        noise->colour[lag] *= 1.0 - NOISE_FLOOR;
    noise->has_floor = true;
}

/* The window weights the autocorrelation by a triangle. Each term has a transform of its own, since
 * one may be many orders of magnitude below the other. */
Status noise_densities(const Noise *noise, double window, size_t count, NoiseDensity *densities) {
    double complex *sums = calloc(2 * count, sizeof *sums);
    gsl_fft_complex_wavetable *table = gsl_fft_complex_wavetable_alloc(count);
    gsl_fft_complex_workspace *scratch = gsl_fft_complex_workspace_alloc(count);
    const bool good = sums != NULL && table != NULL && scratch != NULL;
    for (size_t lag = 0; good && lag < noise->length && (double)lag < window; lag++) {
        const double weight = (lag > 0 ? 2.0 : 1.0) * (1.0 - (double)lag / window);
        sums[lag % count] += weight * noise->colour[lag];
        sums[count + lag % count] += weight * noise->crosstalk[lag];
    }
    for (size_t term = 0; good && term < 2; term++)
        gsl_fft_complex_forward((double *)(sums + term * count), 1, count, table, scratch);
    for (size_t k = 0; good && k < count; k++)
        densities[k] = (NoiseDensity){fmax(creal(sums[k]), 0.0), fmax(creal(sums[count + k]), 0.0)};
    gsl_fft_complex_wavetable_free(table);
    gsl_fft_complex_workspace_free(scratch);
    free(sums);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}

/* ---- Whitening ----
 *
 * The Levinson-Durbin recursion lengthens the best linear predictor of the noise one tap at a time.
 * Each step with the reflection coefficient k takes the share |k|^2 off the error's variance, so a
 * filter that stops early is off by only the sum of the |k|^2 still to come. */

/* It stops once as many steps as the noise has lags have together gained no more than this. */
static const double NEGLIGIBLE_GAIN = 1e-8;
static const double USEFUL_GAIN = 0.003;

/* This share of white noise keeps the recursion stable in double precision. */
static const double LOADING = 1e-13;

static void reflect(double complex *filter, size_t order, double complex reflection) {
    for (size_t i = 0, j = order; i <= order / 2; i++, j--) {
        const double complex early = filter[i];
        const double complex late = filter[j];
        filter[i] = early + reflection * conj(late);
        filter[j] = late + reflection * conj(early);
    }
}

/* Returns the order. Entry m of `errors` is the variance of the prediction error at order m. */
static size_t predict(const double complex *correlation, size_t lags, double complex *filter,
                      double *errors) {
    size_t order = 0;
    filter[0] = 1.0;
    errors[0] = creal(correlation[0]) * (1.0 + LOADING);
    while (order < MAX_WHITENING_ORDER &&
           (order < lags || errors[order - lags] > errors[order] * (1.0 + NEGLIGIBLE_GAIN))) {
        double complex missed = 0.0;
        for (size_t lag = 1; lag <= lags && lag <= order + 1; lag++)
            missed += filter[order + 1 - lag] * correlation[lag];
        const double complex reflection = -missed / errors[order];
        if (!(squared_magnitude(reflection) < 1.0))
            break;
        reflect(filter, ++order, reflection);
        errors[order] = errors[order - 1] * (1.0 - squared_magnitude(reflection));
    }
    /* The last steps only showed that there was nothing left to gain. */
    for (double dropped = 0.0; order > 0; order--) {
        dropped += squared_magnitude(filter[order]) * errors[0];
        if (dropped > 0.01 * NEGLIGIBLE_GAIN * errors[order])
            break;
    }
    return order;
}

Status noise_design_whitener(const Noise *noise, double noise_variance, Whitener *whitener) {
    enum { ROOM = MAX_WHITENING_ORDER + 1 };
    double complex *filter = calloc(ROOM + noise->length, sizeof *filter);
    double *errors = calloc(3 * ROOM, sizeof *errors);
    *whitener = (Whitener){.useful_length = 1};
    Status status = STATUS_NO_MEMORY;
    if (filter != NULL && errors != NULL) {
        double complex *correlation = filter + ROOM;
        double *planes = errors + ROOM;
        double energy = 0.0;
        /* Without crosstalk this is the same at every SNR, so cached results can be shared. */
        for (size_t lag = 0; lag < noise->length; lag++)
            correlation[lag] = noise->colour[lag] + noise->crosstalk[lag] / noise_variance;
        const size_t order = predict(correlation, noise->length - 1, filter, errors);
        for (size_t i = 0; i <= order; i++) {
            planes[i] = creal(filter[i]);
            planes[ROOM + i] = cimag(filter[i]);
            energy += squared_magnitude(filter[i]);
            whitener->useful_length += errors[i] > errors[order] * (1.0 + USEFUL_GAIN);
        }
        whitener->output_variance = noise_variance * errors[order] / energy;
        status = taps_create(planes, noise->planes == 2 ? planes + ROOM : NULL, order + 1,
                             &whitener->filter);
    }
    free(filter);
    free(errors);
    return status;
}
