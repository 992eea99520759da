#include "src/compute/setup.h"

#include "models/channel/capacity.h"
#include "models/units.h"

static Status open_link(const Settings *settings, bool with_spectrum, Setup *setup) {
    const NumberList *taps = settings->taps;
    const bool is_shaped = settings->shaping == SHAPING_WATERFILLING;
    *setup = (Setup){.noise_variance = from_db(-settings->snr_db)};
    Status status = channel_create(taps->real, taps->imaginary, taps->count, &setup->channel);
    if (status == STATUS_OK && (with_spectrum || is_shaped))
        status = spectrum_create(setup->channel, &setup->spectrum);
    if (status == STATUS_OK && is_shaped)
        status =
            shaping_design(setup->channel, setup->spectrum, setup->noise_variance, &setup->shaping);
    if (status == STATUS_OK && is_shaped && with_spectrum)
        status = spectrum_create(setup->shaping.combined, &setup->shaped_spectrum);
    if (status != STATUS_OK)
        return status;

    const Channel *channel = is_shaped ? setup->shaping.combined : setup->channel;
    const size_t filter_delay = (channel->length - taps->count) / 2;
    setup->link_spectrum = is_shaped ? setup->shaped_spectrum : setup->spectrum;
    setup->link =
        (Link){.channel = channel,
               .noise_variance = setup->noise_variance / (is_shaped ? setup->shaping.gain : 1.0),
               .filter_length = settings->filter_length,
               .delay = settings->delay == COUNT_AUTO ? channel_centroid(channel)
                                                      : settings->delay + filter_delay};
    if (settings->fading != FADING_OFF)
        setup->link.fading = (Fading){(FadingKind)settings->fading, settings->coherence,
                                      settings->pilots, (Training)settings->training};
    return STATUS_OK;
}

Status setup_open(const Settings *settings, Setup *setup) {
    return open_link(settings, false, setup);
}

Status setup_open_with_spectrum(const Settings *settings, Setup *setup) {
    return open_link(settings, true, setup);
}

void setup_close(Setup *setup) {
    spectrum_destroy(setup->shaped_spectrum);
    shaping_free(&setup->shaping);
    spectrum_destroy(setup->spectrum);
    channel_destroy(setup->channel);
    *setup = (Setup){0};
}

double setup_dimensions(const Settings *settings) {
    return settings->signal == SIGNAL_COMPLEX ? 2.0 : 1.0;
}

double setup_capacity(const Settings *settings, const Setup *setup, double noise_variance) {
    return settings->fading != FADING_OFF
               ? fading_capacity(noise_variance)
               : setup_dimensions(settings) * capacity_iid(setup->spectrum, noise_variance);
}

double setup_waterfilling(const Settings *settings, const Setup *setup, double noise_variance) {
    return settings->fading != FADING_OFF
               ? (double)NAN
               : setup_dimensions(settings) *
                     capacity_waterfilling(setup->spectrum, noise_variance);
}
