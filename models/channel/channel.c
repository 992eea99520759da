#include "models/channel/channel.h"

#include <complex.h>
#include <gsl/gsl_chebyshev.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "models/dsp/units.h"

/* ---- The gain of an LMMSE filter ---- */

/* q(S) is a sum of terms w / (S lambda + sigma^2), so its poles and zeros all lie at
 * S <= -sigma^2 / max lambda. In x = ln(S + sigma^2 / max lambda), ln q is therefore analytic
 * within pi of the real axis, and its Chebyshev series converges at a rate known beforehand. */

static const double ACCURACY = 1e-10;
static const double SMALLEST_GAIN = 1e-200;

struct GainCurve {
    double offset;
    gsl_cheb_series *log_gain;
};

typedef struct {
    GainSampler sample;
    void *context;
    double offset;
    Status status;
} Sampler;

static double sample_log_gain(double x, void *context) {
    Sampler *sampler = context;
    double gain = 1.0;
    if (sampler->status == STATUS_OK)
        sampler->status =
            sampler->sample(sampler->context, fmax(0.0, exp(x) - sampler->offset), &gain);
    return log(fmax(gain, SMALLEST_GAIN));
}

Status gain_curve_fit(const Taps *taps, double noise_variance, GainSampler sample, void *context,
                      GainCurve **curve) {
    Sampler sampler = {sample, context, noise_variance / taps_gain_bound(taps), STATUS_NO_MEMORY};
    const double low = log(sampler.offset);
    const double high = log(sampler.offset + 1.0);
    const double decay_per_term = asinh(2.0 * M_PI / (high - low));
    GainCurve *self = malloc(sizeof *self);
    if (self != NULL)
        *self = (GainCurve){sampler.offset,
                            gsl_cheb_alloc((size_t)(-log(ACCURACY) / decay_per_term) + 2)};
    if (self != NULL && self->log_gain != NULL) {
        sampler.status = STATUS_OK;
        gsl_cheb_init(self->log_gain, &(gsl_function){sample_log_gain, &sampler}, low, high);
    }
    *curve = sampler.status == STATUS_OK ? self : NULL;
    if (*curve == NULL)
        gain_curve_destroy(self);
    return sampler.status;
}

void gain_curve_destroy(GainCurve *curve) {
    if (curve != NULL && curve->log_gain != NULL)
        gsl_cheb_free(curve->log_gain);
    free(curve);
}

double gain_curve_at(const GainCurve *curve, double undecoded_power) {
    const double clamped = fmin(fmax(undecoded_power, 0.0), 1.0);
    return exp(gsl_cheb_eval(curve->log_gain, log(clamped + curve->offset)));
}

/* ---- The channel ---- */

typedef struct {
    const Spectrum *spectrum;
    double noise_variance;
} NoisySpectrum;

static Status sample_gain(void *context, double undecoded_power, double *gain) {
    const NoisySpectrum *channel = context;
    *gain = infinite_length_gain(channel->spectrum, channel->noise_variance, undecoded_power);
    return STATUS_OK;
}

static double capacity_at(const Channel *channel, Spectrum *spectrum, double noise_variance,
                          bool with_crosstalk) {
    spectrum_whiten(spectrum, noise_variance, with_crosstalk);
    return channel->dimensions *
           channel->kind->capacity(channel, spectrum, noise_variance, channel->waterfilling);
}

/* With crosstalk the capacity bends where the noise overtakes it, so the steps stay short. */
static void tabulate_gaps(Channel *channel, Spectrum *spectrum) {
    const double longest_step_db = noise_has_crosstalk(channel->noise) ? 2.5 : (double)INFINITY;
    const double *logs = channel->log_capacities;
    double gap_db = -1.0;
    for (size_t i = 0; i < GAP_STEPS && (i < 4 || logs[i - 1] > logs[0] - 5.0); i++) {
        channel->gaps_db[i] = gap_db;
        channel->log_capacities[i] =
            log(capacity_at(channel, spectrum, channel->noise_variance * from_db(gap_db), true));
        channel->steps = i + 1;
        gap_db += fmin(fmax(1.0, 0.18 * gap_db), longest_step_db);
    }
}

enum { BISECTIONS = 24 };

/* Where the capacity levels off, the gap is far from a cubic in it. So this takes the capacity for
 * a cubic in the gap, and solves that. */
static double solve_for_gap(const double gaps_db[4], const double logs[4], double log_rate) {
    double differences[4];
    double ends[] = {gaps_db[0], gaps_db[3]};
    gsl_poly_dd_init(differences, gaps_db, logs, 4);
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (ends[0] + ends[1]) / 2.0;
        ends[gsl_poly_dd_eval(differences, gaps_db, 4, middle) < log_rate] = middle;
    }
    return log_rate <= logs[0] ? ends[0] : (double)NAN;
}

/* By a cubic through the four nearest steps, which is good to a few thousandths of a dB. */
double channel_gap_db(const Channel *channel, double rate) {
    channel = channel_physical(channel);
    const double *logs = channel->log_capacities;
    if (!(log(rate) >= logs[channel->steps - 1] && log(rate) < logs[0] + 1.0))
        return (double)NAN;
    size_t first = 0;
    while (first + 4 < channel->steps && logs[first + 2] > log(rate))
        first++;
    if (noise_has_crosstalk(channel->noise))
        return solve_for_gap(channel->gaps_db + first, logs + first, log(rate));
    double differences[4];
    gsl_poly_dd_init(differences, logs + first, channel->gaps_db + first, 4);
    return gsl_poly_dd_eval(differences, logs + first, 4, log(rate));
}

static double limit_of(const Channel *channel) {
    return channel->waterfilling ? channel->capacity_waterfilling : channel->capacity;
}

/* The cost in dB is how much more noise would take the same capacity away. */
static CrosstalkCost find_crosstalk_cost(const Channel *channel, Spectrum *spectrum) {
    const double noise = channel->noise_variance;
    double ends[] = {0.0, to_db(1.0 + noise_crosstalk_power(channel->noise) / noise / NOISE_FLOOR)};
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (ends[0] + ends[1]) / 2.0;
        ends[capacity_at(channel, spectrum, noise * from_db(middle), false) < limit_of(channel)] =
            middle;
    }
    return (CrosstalkCost){
        fmax(capacity_at(channel, spectrum, noise, false) - limit_of(channel), 0.0), ends[0]};
}

/* The nodes crowd into every dip of the noise, so none that goes below the floor is missed. */
static void settle_noise_floor(Noise *noise, Spectrum *spectrum) {
    bool is_needed = false;
    for (size_t i = 0; i < spectrum->count; i++)
        is_needed |= spectrum->physical[i].noise.colour < NOISE_FLOOR;
    if (!is_needed)
        return;
    noise_add_floor(noise);
    for (size_t i = 0; i < spectrum->count; i++)
        spectrum->physical[i].noise.colour +=
            NOISE_FLOOR * (1.0 - spectrum->physical[i].noise.colour);
}

static Status analyse(Channel *channel, Spectrum *spectrum) {
    const double noise = channel->noise_variance;
    if (channel->noise != NULL)
        settle_noise_floor(channel->noise, spectrum);
    spectrum_whiten(spectrum, noise, true);
    channel->capacity =
        channel->dimensions * channel->kind->capacity(channel, spectrum, noise, false);
    channel->capacity_waterfilling =
        channel->dimensions * channel->kind->capacity(channel, spectrum, noise, true);
    channel->water_level = capacity_water_level(spectrum, noise);
    if (channel->physical != NULL) {
        channel->whitening_error = limit_of(channel) - limit_of(channel->physical);
        channel->capacity = channel->physical->capacity;
        channel->capacity_waterfilling = channel->physical->capacity_waterfilling;
    } else {
        tabulate_gaps(channel, spectrum);
    }
    if (noise_has_crosstalk(channel->noise))
        channel->crosstalk_cost = find_crosstalk_cost(channel, spectrum);
    return channel->noise != NULL
               ? STATUS_OK
               : gain_curve_fit(channel->taps, noise, sample_gain,
                                &(NoisySpectrum){spectrum, noise}, &channel->infinite_length);
}

static void free_parts(const Channel *channel) {
    gain_curve_destroy(channel->infinite_length);
    taps_destroy(channel->taps);
    taps_destroy(channel->whitener.filter);
    free(channel->noise);
    free(channel->paths);
}

/* The spectrum can take a megabyte and a sweep has thousands of channels, so none keeps its own.
 * One in a noise that is not white changes with the SNR, and cannot be shared. */
static Status obtain_spectrum(const Channel *channel, Spectrum **spectrum) {
    if (channel->noise != NULL)
        return spectrum_create_in_noise(channel->taps, channel->noise, channel->noise_variance,
                                        spectrum);
    const Recipe recipe = spectrum_recipe(channel->taps, channel->noise_variance);
    void *shared = NULL;
    const Status status = cache_obtain(channel->cache, &recipe, NULL, &shared);
    *spectrum = shared;
    return status;
}

static void release_spectrum(const Channel *channel, Spectrum *spectrum) {
    if (channel->noise != NULL)
        spectrum_destroy(spectrum);
    else
        cache_release(channel->cache, spectrum);
}

/* Takes over all that `given` points to, also if `status` says that an earlier step has failed. */
static Status complete(Channel given, Status status, Channel **channel) {
    const double noise = given.noise_variance;
    Spectrum *spectrum = NULL;
    if (status == STATUS_OK)
        status =
            noise > 0.0 && isfinite(noise) ? obtain_spectrum(&given, &spectrum) : STATUS_INVALID;
    if (status == STATUS_OK)
        status = analyse(&given, spectrum);
    release_spectrum(&given, spectrum);
    *channel = status == STATUS_OK ? malloc(sizeof given) : NULL;
    if (*channel != NULL) {
        **channel = given;
        return STATUS_OK;
    }
    free_parts(&given);
    channel_destroy(given.physical);
    return status == STATUS_OK ? STATUS_NO_MEMORY : status;
}

/* Without the members that follow from the others. */
static Channel description_of(Channel channel) {
    return (Channel){.kind = channel.kind,
                     .cache = channel.cache,
                     .taps = channel.taps,
                     .paths = channel.paths,
                     .noise_variance = channel.noise_variance,
                     .dimensions = channel.dimensions,
                     .fading = channel.fading,
                     .coherence = channel.coherence,
                     .waterfilling = channel.waterfilling};
}

Status channel_create(Channel given, Channel **channel) {
    return complete(description_of(given), STATUS_OK, channel);
}

/* Puts the filter after the channel's taps, and keeps the sum's scale in the noise variance. */
static Status filter_taps(Channel *channel, const Taps *filter, double noise_variance) {
    double energy = 1.0;
    const Status status = taps_convolve(channel->taps, filter, &channel->taps, &energy);
    channel->noise_variance = noise_variance / energy;
    return status;
}

Status channel_create_filtered(const Channel *given, const Taps *filter, Channel **channel) {
    Channel filtered = description_of(*given);
    filtered.waterfilling = false; /* any shaping is part of its taps now */
    const Status status = filter_taps(&filtered, filter, given->noise_variance);
    return complete(filtered, status, channel);
}

Status channel_create_whitened(Channel given, Noise *noise, Channel **channel) {
    if (noise == NULL)
        return channel_create(given, channel);
    Channel physical = description_of(given);
    Channel whitened = physical;
    physical.noise = noise;
    whitened.paths = NULL;
    Status status = complete(physical, given.kind == &FIXED_TAPS ? STATUS_OK : STATUS_INVALID,
                             &whitened.physical);
    if (status == STATUS_OK)
        status = noise_design_whitener(noise, given.noise_variance, &whitened.whitener);
    if (status == STATUS_OK)
        status =
            filter_taps(&whitened, whitened.whitener.filter, whitened.whitener.output_variance);
    else
        whitened.taps = NULL;
    return complete(whitened, status, channel);
}

void channel_destroy(Channel *channel) {
    while (channel != NULL) {
        Channel *physical = channel->physical;
        free_parts(channel);
        free(channel);
        channel = physical;
    }
}

Status channel_capacities(const Channel *channel, const double *snr_db, size_t count,
                          double *capacities) {
    channel = channel_physical(channel);
    Spectrum *spectrum = NULL;
    const Status status = obtain_spectrum(channel, &spectrum);
    for (size_t i = 0; i < count && status == STATUS_OK; i++)
        capacities[i] = capacity_at(channel, spectrum, from_db(-snr_db[i]), true);
    release_spectrum(channel, spectrum);
    return status;
}

bool channel_state_open(ChannelState *state, const Channel *channel, BlockLayout layout) {
    const size_t floats = layout_floats(layout);
    *state = (ChannelState){.channel = channel,
                            .layout = layout,
                            .received = signal_new(floats),
                            .scratch = signal_new(2 * layout.block_length),
                            .words = calloc(floats, sizeof(uint32_t))};
    return state->received && state->scratch && state->words && channel->kind->prepare(state);
}

void channel_state_close(ChannelState *state) {
    dft_close(&state->dft);
    free(state->received);
    free(state->gains);
    free(state->fade_taps);
    free(state->colour);
    free(state->scratch);
    free(state->words);
}

void channel_state_draw(ChannelState *state, Random *random) {
    const size_t floats = layout_floats(state->layout);
    random_fill_words(random, state->words, floats);
    kernels_get(0)->gaussian(state->words, (float)sqrt(state->channel->noise_variance), floats,
                             state->received);
    state->channel->kind->draw(state, random);
}

void channel_state_send(ChannelState *state, float *sent) {
    state->channel->kind->send(state, sent);
}

/* Fixed taps act as a circular convolution over each block. A block is longer than filter plus
 * channel, so each symbol in it sees exactly what it would in an infinite stream. */

/* Shorter transforms are no faster per symbol, and this one's signals fit the first-level cache. */
enum { SHORTEST_BLOCK = 1024 };

static double capacity(const Channel *channel, const Spectrum *spectrum, double noise_variance,
                       bool waterfilling) {
    (void)channel;
    return (waterfilling ? capacity_waterfilling : capacity_iid)(spectrum, noise_variance);
}

static BlockLayout layout(const Channel *channel, size_t filter_length, size_t symbols) {
    const size_t reach = filter_length + channel->taps->length;
    const size_t length = next_power_of_two(reach > SHORTEST_BLOCK ? reach : SHORTEST_BLOCK);
    return (BlockLayout){.blocks = symbols > 0 ? (symbols - 1) / length + 1 : 1,
                         .block_length = length};
}

static bool prepare_colour(ChannelState *state) {
    const Channel *channel = state->channel;
    const size_t length = state->layout.block_length;
    NoiseDensity *densities = malloc(length * sizeof *densities);
    state->colour = signal_new(2 * length);
    const bool good =
        densities != NULL && state->colour != NULL &&
        noise_densities(channel->noise, (double)INFINITY, length, densities) == STATUS_OK;
    for (size_t k = 0; good && k < length; k++)
        state->colour[2 * k] =
            (float)(sqrt(densities[k].colour + densities[k].crosstalk / channel->noise_variance) /
                    (double)length);
    free(densities);
    return good;
}

static bool prepare(ChannelState *state) {
    const Taps *taps = state->channel->taps;
    state->gains = signal_new(2 * state->layout.block_length);
    if (state->gains == NULL || !dft_open(&state->dft, state->layout.block_length))
        return false;
    for (size_t i = 0; i < 2 * taps->length; i++)
        state->scratch[2 * (i % taps->length) + i / taps->length] = (float)taps->values[i];
    dft_to_frequency(&state->dft, state->scratch, state->gains);
    return state->channel->noise == NULL || prepare_colour(state);
}

/* Gaussian aggressors and coloured noise together are Gaussian noise of their summed spectrum. */
static void colour_noise(ChannelState *state, Random *random) {
    (void)random;
    const size_t floats = 2 * state->layout.block_length;
    for (size_t at = 0; state->colour != NULL && at < layout_floats(state->layout); at += floats) {
        dft_to_frequency(&state->dft, state->received + at, state->scratch);
        for (size_t i = 0; i < floats; i++)
            state->scratch[i] *= state->colour[i - i % 2];
        dft_to_time(&state->dft, state->scratch, state->received + at);
    }
}

static void convolve(ChannelState *state, float *sent) {
    const size_t floats = 2 * state->layout.block_length;
    const float scale = 1.0F / (float)state->layout.block_length;
    state->has_spectrum = state->spectrum != NULL;
    for (size_t at = 0; at < layout_floats(state->layout); at += floats) {
        dft_to_frequency(&state->dft, sent + at, state->scratch);
        kernels_get(0)->multiply(state->gains, state->scratch, floats, sent + at);
        if (state->has_spectrum) {
            dft_to_frequency(&state->dft, state->received + at, state->spectrum + at);
            kernels_get(0)->add_scaled(sent + at, 1.0F, floats, state->spectrum + at);
        }
        if (state->skips_samples)
            continue;
        dft_to_time(&state->dft, sent + at, state->scratch);
        kernels_get(0)->add_scaled(state->scratch, scale, floats, state->received + at);
    }
}

static void send(ChannelState *state, float *sent) {
    if (channel_has_one_real_tap(state->channel))
        kernels_get(0)->add_scaled(sent, (float)state->channel->taps->values[0],
                                   layout_floats(state->layout), state->received);
    else
        convolve(state, sent);
}

const ChannelKind FIXED_TAPS = {capacity, layout, prepare, colour_noise, send};
