#include "src/results/link.h"

#include "models/allocation/allocation.h"
#include "models/allocation/equal_rate.h"
#include "models/allocation/fading_rate.h"
#include "models/receiver/canceller.h"
#include "models/receiver/tracker.h"
#include "models/transmitter/shaping.h"
#include "models/units.h"
#include "src/base/memory.h"

typedef struct {
    const ChannelKind *channel;
    const Equaliser *equaliser;
    Sharing equal_rate;
    bool has_pilots, has_exact_rates;
} Parts;

static const Parts FOR_FIXED_TAPS = {&FIXED_TAPS, &CANCELLER, equal_rate_powers, false, true};
static const Parts FOR_FADING = {&FADING_GAIN, &TRACKER, fading_equal_rate_powers, true, false};

static void finish(void *link) {
    link_finish(link);
}

static const Parts *parts_for(const Settings *settings) {
    return settings->fading == FADING_OFF ? &FOR_FIXED_TAPS : &FOR_FADING;
}

bool link_has_exact_rates(const Settings *settings) {
    return parts_for(settings)->has_exact_rates;
}

Status link_channel(const Settings *settings, Channel **created) {
    const NumberList *taps = settings->taps;
    Channel channel = {.kind = parts_for(settings)->channel,
                       .noise_variance = from_db(-settings->snr_db),
                       .dimensions = settings->signal == SIGNAL_COMPLEX ? 2.0 : 1.0,
                       .fading = (FadingKind)settings->fading,
                       .coherence = settings->coherence,
                       .pours = settings->shaping == SHAPING_WATERFILLING};
    const Status status = taps_create(taps->real, taps->imaginary, taps->count, &channel.taps);
    return status == STATUS_OK ? channel_create(channel, created) : status;
}

static Status build_channels(const Settings *settings, Link *link) {
    const Status status = link_channel(settings, &link->channel);
    if (status != STATUS_OK)
        return status;
    const bool is_shaped = link->channel->pours;
    link->shaped = link->channel;
    link->limit = is_shaped ? link->channel->capacity_waterfilling : link->channel->capacity;
    return is_shaped ? shaping_design(link->channel, &link->shaping, &link->shaped) : STATUS_OK;
}

Status link_build(const Settings *settings, const Cancel *cancel, const Link **built) {
    const Parts *parts = parts_for(settings);
    Link *link = shared_new(sizeof *link, finish);
    *link = (Link){.layers = settings->layers,
                   .powers = allocate(settings->layers, sizeof(double)),
                   .pilots = parts->has_pilots ? settings->pilots : 0,
                   .pilot_period = settings->coherence,
                   .equaliser = parts->equaliser,
                   .training = (Training)settings->training,
                   .has_exact_rates = parts->has_exact_rates};
    Status status = build_channels(settings, link);
    if (status == STATUS_OK) {
        const Taps *taps = link->shaped->taps;
        const size_t filter_delay = (taps->length - settings->taps->count) / 2;
        link->window = (Window){link->shaped, settings->filter_length,
                                settings->delay == COUNT_AUTO ? taps_centroid(taps)
                                                              : settings->delay + filter_delay};
        const AllocationRequest request = {&link->window,
                                           link->layers,
                                           parts->equal_rate,
                                           settings->powers != NULL ? settings->powers->real : NULL,
                                           cancel,
                                           NULL,
                                           NULL};
        status = allocate_power((Allocation)settings->allocation, &request, link->powers);
    }
    *built = status == STATUS_OK ? link : NULL;
    if (status != STATUS_OK)
        shared_release(link);
    return status;
}
