#include "models/channel/channel.h"

#include "models/channel/capacity.h"
#include "models/units.h"

#include <stdlib.h>

typedef struct {
    const Spectrum *spectrum;
    double noise_variance;
} Endless;

static Status endless_gain(void *context, double undecoded_power, double *gain) {
    const Endless *endless = context;
    *gain = capacity_endless_gain(endless->spectrum, endless->noise_variance, undecoded_power);
    return STATUS_OK;
}

Status channel_create(Channel given, Channel **channel) {
    const double noise = given.noise_variance;
    Spectrum *spectrum = NULL;
    Status status =
        noise > 0.0 && isfinite(noise) ? spectrum_create(given.taps, &spectrum) : STATUS_INVALID;
    given.endless = NULL;
    if (status == STATUS_OK) {
        given.capacity = given.dimensions * given.kind->capacity(spectrum, noise, false);
        given.capacity_waterfilling =
            given.dimensions * given.kind->capacity(spectrum, noise, true);
        given.water_level = capacity_water_level(spectrum, noise);
        status = gain_curve_fit(given.taps, noise, endless_gain, &(Endless){spectrum, noise},
                                &given.endless);
    }
    spectrum_destroy(spectrum);
    *channel = status == STATUS_OK ? malloc(sizeof given) : NULL;
    if (*channel != NULL) {
        **channel = given;
        return STATUS_OK;
    }
    gain_curve_destroy(given.endless);
    taps_destroy(given.taps);
    return status == STATUS_OK ? STATUS_NO_MEMORY : status;
}

void channel_destroy(Channel *channel) {
    if (channel == NULL)
        return;
    gain_curve_destroy(channel->endless);
    taps_destroy(channel->taps);
    free(channel);
}

/* The spectrum can take a megabyte and a sweep has thousands of channels, so it is not kept. */
Status channel_capacities(const Channel *channel, bool pours, const double *snr_db, size_t count,
                          double *capacities) {
    Spectrum *spectrum = NULL;
    const Status status = spectrum_create(channel->taps, &spectrum);
    for (size_t i = 0; i < count && status == STATUS_OK; i++)
        capacities[i] =
            channel->dimensions * channel->kind->capacity(spectrum, from_db(-snr_db[i]), pours);
    spectrum_destroy(spectrum);
    return status;
}
