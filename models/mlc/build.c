#include "models/mlc/build.h"

#include "models/dsp/units.h"
#include "models/mlc/canceller.h"
#include "models/mlc/shaping.h"
#include "models/mlc/soft_equaliser.h"
#include "models/mlc/soft_plan.h"
#include "models/mlc/tracker.h"
#include "models/rates/allocation.h"

#include <stdlib.h>

typedef struct {
    const ChannelKind *channel;
    const LayerEqualiser *equaliser;
    PowerAllocator equal_rate;
    bool has_pilots, has_exact_rates;
} Parts;

static const Parts FOR_FIXED_TAPS = {&FIXED_TAPS, &CANCELLER, equal_rate_powers, false, true};
static const Parts FOR_FADING = {&FADING_GAIN, &TRACKER, fading_equal_rate_powers, true, false};

static const Parts *parts_for(FadingKind fading) {
    return fading == FADING_OFF ? &FOR_FIXED_TAPS : &FOR_FADING;
}

bool link_has_exact_rates(FadingKind fading) {
    return parts_for(fading)->has_exact_rates;
}

/* Zeros before and after the response are only a delay, so the channel is built without them and
 * they can change no result. A zero that the filters are centred on has to stay. */
static bool is_padding(const LinkConfig *config, size_t tap) {
    return tap != config->delay && config->taps[tap] == 0.0 &&
           (config->imaginary_taps == NULL || config->imaginary_taps[tap] == 0.0);
}

static size_t leading_zeros(const LinkConfig *config) {
    size_t count = 0;
    while (count < config->tap_count && is_padding(config, count))
        count++;
    return count;
}

Status link_build_channel(const LinkConfig *config, Channel **channel) {
    Channel given = {.kind = parts_for(config->fading)->channel,
                     .noise_variance = from_db(-config->snr_db),
                     .dimensions = config->is_complex ? 2.0 : 1.0,
                     .fading = config->fading,
                     .coherence = config->coherence,
                     .waterfilling = config->waterfilling};
    const size_t first = leading_zeros(config);
    size_t end = config->tap_count;
    while (end > first && is_padding(config, end - 1))
        end--;
    const Status status =
        taps_create(config->taps + first,
                    config->imaginary_taps != NULL ? config->imaginary_taps + first : NULL,
                    end - first, &given.taps);
    return status == STATUS_OK ? channel_create(given, channel) : status;
}

/* On the link's channel, or on that with the shaping filter, which delays it by half its length. */
static FilterSpec spec_on(const Channel *channel, const LinkConfig *config, const Link *link) {
    const size_t shaping_delay = (channel->taps->length - link->channel->taps->length) / 2;
    return (FilterSpec){channel, config->filter_length,
                        config->delay == DELAY_AUTO
                            ? taps_centroid(channel->taps)
                            : config->delay - link->leading_zeros + shaping_delay};
}

Status link_build(const LinkConfig *config, const StopFlag *stop, Link *link) {
    const Parts *parts = parts_for(config->fading);
    *link =
        (Link){.layers = config->layers,
               .powers = calloc(config->layers, sizeof(double)),
               .pilots = parts->has_pilots ? config->pilots : 0,
               .pilot_period = config->coherence > 0 ? config->coherence : 1,
               .leading_zeros = leading_zeros(config),
               .equaliser = parts->equaliser,
               .frame_equaliser = config->has_soft_feedback ? &SOFT_EQUALISER : parts->equaliser,
               .training = config->training,
               .has_exact_rates = parts->has_exact_rates};
    if (config->has_soft_feedback &&
        (config->layers > MOST_SOFT_LAYERS || config->fading != FADING_OFF))
        return STATUS_INVALID;
    Status status =
        link->powers != NULL ? link_build_channel(config, &link->channel) : STATUS_NO_MEMORY;
    link->shaped = link->channel;
    if (status == STATUS_OK && config->waterfilling)
        status = shaping_design(link->channel, &link->shaping, &link->shaped);
    if (status != STATUS_OK)
        return status;
    link->limit =
        config->waterfilling ? link->channel->capacity_waterfilling : link->channel->capacity;
    link->spec = spec_on(link->shaped, config, link);
    link->unshaped_spec = spec_on(link->channel, config, link);
    if (config->has_soft_feedback && config->allocation == ALLOCATION_OPTIMAL)
        return soft_plan_powers(
            &(SoftRequest){&link->spec, link->layers, NULL, 0, &config->code, stop}, link->powers);
    const AllocationRequest request = {.spec = &link->spec,
                                       .layers = link->layers,
                                       .equal_rate = parts->equal_rate,
                                       .weights = config->weights,
                                       .stop = stop};
    return allocate_power(config->allocation, &request, link->powers);
}
