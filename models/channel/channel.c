#include "models/channel/channel.h"

#include "models/channel/capacity.h"
#include "models/dsp/units.h"

#include <gsl/gsl_poly.h>
#include <stdlib.h>

typedef struct {
    const Spectrum *spectrum;
    double noise_variance;
} Endless;

static Status endless_gain(void *context, double undecoded_power, double *gain) {
    const Endless *infinite_length = context;
    *gain = capacity_endless_gain(infinite_length->spectrum, infinite_length->noise_variance,
                                  undecoded_power);
    return STATUS_OK;
}

static double limit_at(const Channel *channel, const Spectrum *spectrum, double noise_variance) {
    return channel->dimensions *
           channel->kind->capacity(spectrum, noise_variance, channel->waterfilling);
}

static void trace_savings(Channel *channel, const Spectrum *spectrum) {
    const double *logs = channel->log_capacities;
    double saving_db = -1.0;
    for (size_t i = 0; i < SAVING_STEPS && (i < 4 || logs[i - 1] > logs[0] - 5.0); i++) {
        channel->savings_db[i] = saving_db;
        channel->log_capacities[i] =
            log(limit_at(channel, spectrum, channel->noise_variance * from_db(saving_db)));
        channel->steps = i + 1;
        saving_db += fmax(1.0, 0.18 * saving_db);
    }
}

/* By a cubic through the four nearest steps, which is good to a few thousandths of a dB. */
double channel_saving_db(const Channel *channel, double rate) {
    const double *logs = channel->log_capacities;
    if (!(log(rate) >= logs[channel->steps - 1] && log(rate) < logs[0] + 1.0))
        return (double)NAN;
    size_t first = 0;
    while (first + 4 < channel->steps && logs[first + 2] > log(rate))
        first++;
    double differences[4];
    gsl_poly_dd_init(differences, logs + first, channel->savings_db + first, 4);
    return gsl_poly_dd_eval(differences, logs + first, 4, log(rate));
}

Status channel_create(Channel given, Channel **channel) {
    const double noise = given.noise_variance;
    Spectrum *spectrum = NULL;
    Status status =
        noise > 0.0 && isfinite(noise) ? spectrum_create(given.taps, &spectrum) : STATUS_INVALID;
    given.infinite_length = NULL;
    if (status == STATUS_OK) {
        given.capacity = given.dimensions * given.kind->capacity(spectrum, noise, false);
        given.capacity_waterfilling =
            given.dimensions * given.kind->capacity(spectrum, noise, true);
        trace_savings(&given, spectrum);
        given.water_level = capacity_water_level(spectrum, noise);
        status = gain_curve_fit(given.taps, noise, endless_gain, &(Endless){spectrum, noise},
                                &given.infinite_length);
    }
    spectrum_destroy(spectrum);
    *channel = status == STATUS_OK ? malloc(sizeof given) : NULL;
    if (*channel != NULL) {
        **channel = given;
        return STATUS_OK;
    }
    gain_curve_destroy(given.infinite_length);
    taps_destroy(given.taps);
    return status == STATUS_OK ? STATUS_NO_MEMORY : status;
}

void channel_destroy(Channel *channel) {
    if (channel == NULL)
        return;
    gain_curve_destroy(channel->infinite_length);
    taps_destroy(channel->taps);
    free(channel);
}

/* The spectrum can take a megabyte and a sweep has thousands of channels, so it is not kept. */
Status channel_capacities(const Channel *channel, const double *snr_db, size_t count,
                          double *capacities) {
    Spectrum *spectrum = NULL;
    const Status status = spectrum_create(channel->taps, &spectrum);
    for (size_t i = 0; i < count && status == STATUS_OK; i++)
        capacities[i] = limit_at(channel, spectrum, from_db(-snr_db[i]));
    spectrum_destroy(spectrum);
    return status;
}
