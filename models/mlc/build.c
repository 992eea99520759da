#include "models/mlc/build.h"

#include <math.h>
#include <stdlib.h>

#include "models/dsp/units.h"
#include "models/mlc/soft_equaliser.h"
#include "models/mlc/soft_plan.h"
#include "models/mlc/tracker.h"
#include "models/mlc/transmission.h"
#include "models/rates/allocation.h"

/* ---- The transmit filter ---- */

/* The ideal filter has |F|^2 = max(0, level - sigma^2 / |H|^2). With zero phase its taps gather
 * around the middle and fall off like k^-1.5, and cutting them off is the least-squares fit of that
 * length. Capacity is stationary at the ideal spectrum, so the error of the fit costs only its
 * square. */

enum {
    LEAST_HALF_LENGTH = 48,
    MOST_HALF_LENGTH = 1024,
    HALF_LENGTH_PER_TAP = 2,
    GRID_OVERSAMPLING = 64
};

/* Tails with less of the energy than this are not worth their cost in the receiver. */
static const double NEGLIGIBLE_ENERGY = 1e-7;

/* Leaves the filter's taps in `grid`, circularly around entry 0, real and imaginary parts in turn.
 * `size` more numbers after those are scratch. The inverse DFT is the DFT of the reversed input. */
static void sample_ideal_filter(const Taps *channel, double noise_variance, double level,
                                double *grid, size_t size) {
    double *reversed = grid + 2 * size;
    planes_to_frequency(channel->values, 2, channel->length, 0, size, grid);
    for (size_t i = 0; i < size; i++) {
        const double gain = grid[2 * i] * grid[2 * i] + grid[2 * i + 1] * grid[2 * i + 1];
        reversed[(size - i) & (size - 1)] = gain * level > noise_variance
                                                ? sqrt(level - noise_variance / gain) / (double)size
                                                : 0.0;
    }
    planes_to_frequency(reversed, 1, size, 0, size, grid);
}

static Status cut_filter(const double *grid, size_t size, size_t half_length, size_t planes,
                         Taps **filter) {
    for (double dropped = 0.0; half_length > 0; half_length--) {
        dropped += 2.0 * plane_dot(grid + 2 * half_length, grid + 2 * half_length, 2);
        if (dropped > NEGLIGIBLE_ENERGY)
            break;
    }
    const size_t length = 2 * half_length + 1;
    double *taps = calloc(2 * length, sizeof *taps);
    if (taps == NULL)
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < 2 * length; i++)
        taps[i] = grid[2 * ((i % length + size - half_length) % size) + i / length];
    const Status status = taps_create(taps, planes == 2 ? taps + length : NULL, length, filter);
    free(taps);
    return status;
}

Status shaping_design(const Channel *channel, Taps **filter, Channel **shaped) {
    *filter = NULL;
    *shaped = NULL;
    const size_t wanted = LEAST_HALF_LENGTH + HALF_LENGTH_PER_TAP * channel->taps->length;
    const size_t half_length = wanted < MOST_HALF_LENGTH ? wanted : MOST_HALF_LENGTH;
    const size_t size = next_power_of_two(GRID_OVERSAMPLING * half_length);
    double *grid = malloc(3 * size * sizeof *grid);
    if (grid == NULL)
        return STATUS_NO_MEMORY;
    sample_ideal_filter(channel->taps, channel->noise_variance, channel->water_level, grid, size);
    const Status status = cut_filter(grid, size, half_length, channel->taps->planes, filter);
    free(grid);
    return status == STATUS_OK ? channel_create_filtered(channel, *filter, shaped) : status;
}

/* ---- The link ---- */

typedef struct {
    const ChannelKind *channel;
    const LayerEqualiser *equaliser;
    PowerAllocator equal_rate;
    bool has_pilots, has_exact_rates;
} Parts;

static const Parts FOR_FIXED_TAPS = {&FIXED_TAPS, &CANCELLER, equal_rate_powers, false, true};
static const Parts FOR_FADING = {&FADING_GAIN, &TRACKER, fading_equal_rate_powers, true, false};
static const Parts FOR_MULTIPATH = {&FADING_TAPS, &MULTIPATH_TRACKER, fading_equal_rate_powers,
                                    true, false};

bool link_has_exact_rates(FadingKind fading) {
    return (fading == FADING_OFF ? &FOR_FIXED_TAPS : &FOR_FADING)->has_exact_rates;
}

/* Zeros before and after the response are only a delay, so the channel is built without them and
 * they can change no result. A zero that the filters are centred on has to stay. */
static bool is_padding(const LinkConfig *config, size_t tap) {
    return (tap != config->delay || config->fading != FADING_OFF) && config->taps[tap] == 0.0 &&
           (config->imaginary_taps == NULL || config->imaginary_taps[tap] == 0.0);
}

static size_t leading_zeros(const LinkConfig *config) {
    size_t count = 0;
    while (count < config->tap_count && is_padding(config, count))
        count++;
    return count;
}

/* How many taps are left without the zeros at both ends. */
static size_t kept_taps(const LinkConfig *config) {
    const size_t first = leading_zeros(config);
    size_t end = config->tap_count;
    while (end > first && is_padding(config, end - 1))
        end--;
    return end - first;
}

static const Parts *parts_for(const LinkConfig *config) {
    return config->fading == FADING_OFF ? &FOR_FIXED_TAPS
           : kept_taps(config) > 1      ? &FOR_MULTIPATH
                                        : &FOR_FADING;
}

static Status add_paths(const LinkConfig *config, Channel *channel) {
    channel->paths = fading_paths_create(channel->taps, &config->profile);
    if (channel->paths == NULL)
        taps_destroy(channel->taps);
    return channel->paths != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

Status link_build_channel(const LinkConfig *config, Channel **channel) {
    Channel given = {.kind = parts_for(config)->channel,
                     .cache = config->cache,
                     .noise_variance = from_db(-config->snr_db),
                     .dimensions = config->is_complex ? 2.0 : 1.0,
                     .fading = config->fading,
                     .coherence = config->coherence,
                     .waterfilling = config->waterfilling};
    const size_t first = leading_zeros(config);
    Noise *noise = NULL;
    Status status =
        noise_create(&config->noise,
                     &(RawTaps){config->tap_count, config->taps, config->imaginary_taps}, &noise);
    if (status == STATUS_OK)
        status = taps_create(config->taps + first,
                             config->imaginary_taps != NULL ? config->imaginary_taps + first : NULL,
                             kept_taps(config), &given.taps);
    if (status == STATUS_OK && given.kind == &FADING_TAPS)
        status = add_paths(config, &given);
    if (status == STATUS_OK)
        return channel_create_whitened(given, noise, channel);
    free(noise);
    return status;
}

/* On the link's channel, or on that with the shaping filter, which delays it by half its length.
 * Whitening can add a long tail to the taps, but the LMMSE filter undoes most of that, and its own
 * weight stays where the physical taps have theirs. */
static FilterSpec spec_on(const Channel *channel, const LinkConfig *config, const Link *link) {
    const size_t shaping_delay = (channel->taps->length - link->channel->taps->length) / 2;
    const Channel *physical = link->channel->physical;
    const size_t centre = physical != NULL ? taps_centroid(physical->taps) + shaping_delay
                                           : taps_centroid(channel->taps);
    return (FilterSpec){channel, config->filter_length,
                        config->delay == DELAY_AUTO || config->fading != FADING_OFF
                            ? centre
                            : config->delay - link->leading_zeros + shaping_delay};
}

Status link_build(const LinkConfig *config, const StopFlag *stop, Link *link) {
    const Parts *parts = parts_for(config);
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
    if (parts == &FOR_MULTIPATH &&
        (config->fading != FADING_BLOCK || config->waterfilling ||
         config->pilots < kept_taps(config) || config->pilots >= config->coherence))
        return STATUS_INVALID;
    Status status =
        link->powers != NULL ? link_build_channel(config, &link->channel) : STATUS_NO_MEMORY;
    link->shaped = link->channel;
    if (status == STATUS_OK && config->waterfilling)
        status = shaping_design(link->channel, &link->shaping, &link->shaped);
    if (status != STATUS_OK)
        return status;
    if (parts == &FOR_MULTIPATH)
        link_place_pilot_pulse(link);
    link->limit =
        config->waterfilling ? link->channel->capacity_waterfilling : link->channel->capacity;
    link->spec = spec_on(link->shaped, config, link);
    link->unshaped_spec = spec_on(link->channel, config, link);
    link->has_unfiltered_frames =
        link->frame_equaliser == &CANCELLER && channel_has_one_real_tap(link->shaped);
    if (link->has_unfiltered_frames)
        link->frame_equaliser = &ONE_TAP_CANCELLER;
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
