#include "src/compute/setup.h"

#include "models/units.h"

Status setup_open(const Settings *settings, Setup *setup) {
    *setup = (Setup){0};
    const Status status =
        channel_create(settings->taps->real, settings->taps->count, &setup->channel);
    if (status != STATUS_OK)
        return status;
    setup->link = (Link){.channel = setup->channel,
                         .noise_variance = from_db(-settings->snr_db),
                         .filter_length = settings->filter_length,
                         .delay = settings->delay == COUNT_AUTO ? channel_centroid(setup->channel)
                                                                : settings->delay};
    return STATUS_OK;
}

Status setup_open_with_spectrum(const Settings *settings, Setup *setup) {
    const Status status = setup_open(settings, setup);
    return status == STATUS_OK ? spectrum_create(setup->channel, &setup->spectrum) : status;
}

void setup_close(Setup *setup) {
    spectrum_destroy(setup->spectrum);
    channel_destroy(setup->channel);
    *setup = (Setup){0};
}
