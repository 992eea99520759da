#include "models/channel/channel.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* A tap this far below the largest changes no result, but its products would be slow denormals. */
static const double NEGLIGIBLE_TAP = 1e-40;

static size_t peak_index(const double *values, size_t count) {
    size_t peak = 0;
    for (size_t i = 1; i < count; i++)
        if (fabs(values[i]) > fabs(values[peak]))
            peak = i;
    return peak;
}

/* Dividing by the peak first keeps the energy of taps like 1e-200 or 1e300 in range. */
static void scale_to_unit_energy(const double *taps, size_t length, double peak, double *scaled) {
    double energy = 0.0;
    for (size_t i = 0; i < length; i++) {
        const double tap = taps[i] / peak;
        scaled[i] = fabs(tap) < NEGLIGIBLE_TAP ? 0.0 : tap;
        energy += scaled[i] * scaled[i];
    }
    const double norm = sqrt(energy);
    for (size_t i = 0; i < length; i++)
        scaled[i] /= norm;
}

Status channel_create(const double *taps, size_t length, Channel **channel) {
    *channel = NULL;
    if (taps == NULL || length == 0)
        return STATUS_INVALID;
    for (size_t i = 0; i < length; i++)
        if (!isfinite(taps[i]))
            return STATUS_INVALID;
    const double peak = fabs(taps[peak_index(taps, length)]);
    if (peak == 0.0)
        return STATUS_INVALID;

    Channel *self = malloc(sizeof *self);
    double *storage = calloc(2 * length, sizeof *storage);
    if (self == NULL || storage == NULL) {
        free(self);
        free(storage);
        return STATUS_NO_MEMORY;
    }
    *self = (Channel){.length = length, .taps = storage, .autocorrelation = storage + length};
    scale_to_unit_energy(taps, length, peak, self->taps);
    for (size_t i = 0; i < length; i++) {
        const double tap = self->taps[i];
        for (size_t lag = 0; i + lag < length; lag++)
            self->autocorrelation[lag] += tap * self->taps[i + lag];
    }
    *channel = self;
    return STATUS_OK;
}

void channel_destroy(Channel *channel) {
    if (channel != NULL)
        free(channel->taps);
    free(channel);
}

size_t channel_centroid(const Channel *channel) {
    double centroid = 0.0;
    for (size_t i = 0; i < channel->length; i++)
        centroid += (double)i * channel->taps[i] * channel->taps[i];
    /* Symmetric taps land on a half exactly; rounding error must not pick the side. */
    return (size_t)floor(centroid + 0.5 + 1e-9);
}

double channel_gain_bound(const Channel *channel) {
    double bound = channel->autocorrelation[0];
    for (size_t lag = 1; lag < channel->length; lag++)
        bound += 2.0 * fabs(channel->autocorrelation[lag]);
    return bound;
}

double channel_power_gain(const Channel *channel, double frequency) {
    const double complex unit_delay = cexp(-2.0 * M_PI * frequency * (double complex)I);
    double complex response = 0.0;
    for (size_t i = channel->length; i-- > 0;)
        response = response * unit_delay + channel->taps[i];
    return creal(response * conj(response));
}

size_t channel_decimate(const double *samples, size_t count, size_t factor, double *taps) {
    size_t length = 0;
    for (size_t i = peak_index(samples, count) % factor; i < count; i += factor, length++)
        if (taps != NULL)
            taps[length] = samples[i];
    return length;
}

bool link_is_valid(const Link *link) {
    return link != NULL && link->channel != NULL && link->noise_variance > 0.0 &&
           isfinite(link->noise_variance) && link->filter_length % 2 == 1 &&
           link->delay < link->channel->length;
}
