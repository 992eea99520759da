#include "models/channel/channel.h"

#include <gsl/gsl_chebyshev.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdlib.h>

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

static double capacity_at(const Channel *channel, const Spectrum *spectrum, double noise_variance) {
    return channel->dimensions *
           channel->kind->capacity(spectrum, noise_variance, channel->waterfilling);
}

static void tabulate_gaps(Channel *channel, const Spectrum *spectrum) {
    const double *logs = channel->log_capacities;
    double gap_db = -1.0;
    for (size_t i = 0; i < GAP_STEPS && (i < 4 || logs[i - 1] > logs[0] - 5.0); i++) {
        channel->gaps_db[i] = gap_db;
        channel->log_capacities[i] =
            log(capacity_at(channel, spectrum, channel->noise_variance * from_db(gap_db)));
        channel->steps = i + 1;
        gap_db += fmax(1.0, 0.18 * gap_db);
    }
}

/* By a cubic through the four nearest steps, which is good to a few thousandths of a dB. */
double channel_gap_db(const Channel *channel, double rate) {
    const double *logs = channel->log_capacities;
    if (!(log(rate) >= logs[channel->steps - 1] && log(rate) < logs[0] + 1.0))
        return (double)NAN;
    size_t first = 0;
    while (first + 4 < channel->steps && logs[first + 2] > log(rate))
        first++;
    double differences[4];
    gsl_poly_dd_init(differences, logs + first, channel->gaps_db + first, 4);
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
        tabulate_gaps(&given, spectrum);
        given.water_level = capacity_water_level(spectrum, noise);
        status = gain_curve_fit(given.taps, noise, sample_gain, &(NoisySpectrum){spectrum, noise},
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
        capacities[i] = capacity_at(channel, spectrum, from_db(-snr_db[i]));
    spectrum_destroy(spectrum);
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
    free(state->scratch);
    free(state->words);
}

void channel_state_draw(ChannelState *state, Random *random) {
    const size_t floats = layout_floats(state->layout);
    random_fill_words(random, state->words, floats);
    kernels_get(0)->gaussian(state->words, (float)sqrt(state->channel->noise_variance), floats,
                             state->received);
    if (state->channel->kind->draw != NULL)
        state->channel->kind->draw(state, random);
}

void channel_state_send(ChannelState *state, float *sent) {
    state->channel->kind->send(state, sent);
}

/* Fixed taps act as a circular convolution over each block. A block is longer than filter plus
 * channel, so each symbol in it sees exactly what it would in an infinite stream. */

/* Shorter transforms are no faster per symbol, and this one's signals fit the first-level cache. */
enum { SHORTEST_BLOCK = 1024 };

static double capacity(const Spectrum *spectrum, double noise_variance, bool waterfilling) {
    return (waterfilling ? capacity_waterfilling : capacity_iid)(spectrum, noise_variance);
}

static BlockLayout layout(const Channel *channel, size_t filter_length, size_t symbols) {
    const size_t reach = filter_length + channel->taps->length;
    const size_t length = next_power_of_two(reach > SHORTEST_BLOCK ? reach : SHORTEST_BLOCK);
    return (BlockLayout){.blocks = symbols > 0 ? (symbols - 1) / length + 1 : 1,
                         .block_length = length};
}

static bool prepare(ChannelState *state) {
    const Taps *taps = state->channel->taps;
    state->gains = signal_new(2 * state->layout.block_length);
    if (state->gains == NULL || !dft_open(&state->dft, state->layout.block_length))
        return false;
    for (size_t i = 0; i < 2 * taps->length; i++)
        state->scratch[2 * (i % taps->length) + i / taps->length] = (float)taps->values[i];
    dft_to_frequency(&state->dft, state->scratch, state->gains);
    return true;
}

static void send(ChannelState *state, float *sent) {
    const size_t floats = 2 * state->layout.block_length;
    const float scale = 1.0F / (float)state->layout.block_length;
    for (size_t at = 0; at < layout_floats(state->layout); at += floats) {
        dft_to_frequency(&state->dft, sent + at, state->scratch);
        kernels_get(0)->multiply(state->gains, state->scratch, floats, sent + at);
        dft_to_time(&state->dft, sent + at, state->scratch);
        kernels_get(0)->add_scaled(state->scratch, scale, floats, state->received + at);
    }
}

const ChannelKind FIXED_TAPS = {capacity, layout, prepare, NULL, send};
