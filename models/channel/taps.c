#include "models/channel/taps.h"

#include "models/dsp/dft.h"
#include "models/dsp/magnitude.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A tap this far below the largest changes no result, but its products would be slow denormals. */
static const double NEGLIGIBLE_TAP = 1e-40;

/* Halved, so that the size of the largest complex number does not overflow. */
static double magnitude_at(const double *real, const double *imaginary, size_t i) {
    return imaginary != NULL ? hypot(real[i] / 2.0, imaginary[i] / 2.0) : fabs(real[i]);
}

size_t taps_peak_index(const double *real, const double *imaginary, size_t count) {
    size_t peak = 0;
    for (size_t i = 1; i < count; i++)
        if (magnitude_at(real, imaginary, i) > magnitude_at(real, imaginary, peak))
            peak = i;
    return peak;
}

/* Dividing by the peak first keeps the energy of taps like 1e-200 or 1e300 in range. */
static bool scale_to_unit_energy(double *values, size_t count) {
    const double peak = fabs(values[taps_peak_index(values, NULL, count)]);
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i]) || peak == 0.0)
            return false;
        values[i] = fabs(values[i] / peak) < NEGLIGIBLE_TAP ? 0.0 : values[i] / peak;
    }
    const double norm = sqrt(plane_dot(values, values, count));
    for (size_t i = 0; i < count; i++)
        values[i] /= norm;
    return true;
}

static void correlate(Taps *self) {
    const size_t length = self->length;
    const double *real = self->values;
    const double *imaginary = self->values + length;
    for (size_t lag = 0; lag < length; lag++) {
        const size_t count = length - lag;
        self->autocorrelation[lag] = plane_dot(real, real + lag, count);
        if (self->planes == 2) {
            self->autocorrelation[lag] += plane_dot(imaginary, imaginary + lag, count);
            self->autocorrelation[length + lag] =
                plane_dot(imaginary, real + lag, count) - plane_dot(real, imaginary + lag, count);
        }
    }
}

static Taps *taps_new(size_t length, size_t planes) {
    Taps *self = calloc(1, sizeof *self + 4 * length * sizeof(double));
    if (self != NULL)
        *self = (Taps){length, planes, (double *)(self + 1), (double *)(self + 1) + 2 * length};
    return self;
}

Status taps_create(const double *real, const double *imaginary, size_t length, Taps **taps) {
    *taps = NULL;
    if (real == NULL || length == 0)
        return STATUS_INVALID;
    Taps *self = taps_new(length, imaginary != NULL ? 2 : 1);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < length; i++) {
        self->values[i] = real[i];
        self->values[length + i] = imaginary != NULL ? imaginary[i] : 0.0;
    }
    if (!scale_to_unit_energy(self->values, self->planes * length)) {
        taps_destroy(self);
        return STATUS_INVALID;
    }
    correlate(self);
    *taps = self;
    return STATUS_OK;
}

void taps_destroy(Taps *taps) {
    free(taps);
}

Status taps_convolve(const Taps *first, const Taps *second, Taps **both, double *energy) {
    const size_t length = first->length + second->length - 1;
    double *taps = calloc(2 * length, sizeof *taps);
    *both = NULL;
    if (taps == NULL)
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < first->length; i++) {
        const double real = first->values[i];
        const double imaginary = first->values[first->length + i];
        plane_add(taps + i, real, second->values, second->length);
        plane_add(taps + i, -imaginary, second->values + second->length, second->length);
        plane_add(taps + length + i, real, second->values + second->length, second->length);
        plane_add(taps + length + i, imaginary, second->values, second->length);
    }
    *energy = plane_dot(taps, taps, 2 * length);
    const bool is_complex = first->planes == 2 || second->planes == 2;
    const Status status = taps_create(taps, is_complex ? taps + length : NULL, length, both);
    free(taps);
    return status;
}

Taps *taps_copy(const Taps *taps) {
    Taps *copy = taps_new(taps->length, taps->planes);
    if (copy != NULL)
        memcpy(copy->values, taps->values, 4 * taps->length * sizeof(double));
    return copy;
}

bool taps_equal(const Taps *a, const Taps *b) {
    return a->length == b->length && a->planes == b->planes &&
           memcmp(a->values, b->values, a->planes * a->length * sizeof(double)) == 0;
}

double complex taps_at(const Taps *taps, size_t index) {
    return index < taps->length
               ? taps->values[index] + taps->values[taps->length + index] * (double complex)I
               : 0.0;
}

double taps_power(const Taps *taps, size_t index) {
    return squared_magnitude(taps_at(taps, index));
}

size_t taps_centroid(const Taps *taps) {
    double centroid = 0.0;
    for (size_t i = 0; i < taps->planes * taps->length; i++)
        centroid += (double)(i % taps->length) * taps->values[i] * taps->values[i];
    /* Symmetric taps land on a half exactly; rounding error must not pick the side. */
    return (size_t)floor(centroid + 0.5 + 1e-9);
}

double taps_energy_seen(const Taps *taps, size_t filter_length, size_t delay) {
    const size_t half = filter_length / 2;
    const size_t first = delay > half ? delay - half : 0;
    const size_t end = delay + half < taps->length ? delay + half + 1 : taps->length;
    const double *real = taps->values + first;
    const double *imaginary = real + taps->length;
    return plane_dot(real, real, end - first) + plane_dot(imaginary, imaginary, end - first);
}

double taps_gain_bound(const Taps *taps) {
    double bound = taps->autocorrelation[0];
    for (size_t lag = 1; lag < taps->length; lag++)
        bound += 2.0 * hypot(taps->autocorrelation[lag], taps->autocorrelation[taps->length + lag]);
    return bound;
}

double taps_power_gain(const Taps *taps, double frequency) {
    const double complex unit_delay = cexp(-2.0 * M_PI * frequency * (double complex)I);
    double complex response = 0.0;
    for (size_t i = taps->length; i-- > 0;)
        response = response * unit_delay + taps_at(taps, i);
    return creal(response * conj(response));
}
