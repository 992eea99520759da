#include "models/equaliser/soft_canceller.h"

#include "models/dsp/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A filter serves while 1 + S max|H|^2 / sigma^2 is within half of this step of its own. That costs
 * under 0.01 dB, and v is computed for the filter that is really used. */
static const double FILTER_STEP_DB = 1.0;

/* The equations hold where each estimate's error is a sum of many small parts. Near a spectral null
 * the residual ISI is most of it, comes in bursts, and feeds on itself from pass to pass, so that S
 * falls far below the true error. The ISI is therefore taken for larger, the more so the greater
 * its share. The factor was fitted for the most rate on proakis-c at 15 dB, where without it the
 * rate is halved; on the paper's long channel it changes the rate by under 0.5 %. */
static const double CAUTION = 0.8;

static const double SMALLEST_VARIANCE = 1e-12, LARGEST_VARIANCE = 1e12;

struct CachedFilter {
    double isi, noise; /* v is S times the first, plus the second */
    float *spectrum;
};

static double cautious_variance(double prior_variance, double interference, double noise) {
    const double share = interference / (interference + noise);
    return noise + interference * (1.0 + CAUTION * share * share * (1.0 - prior_variance));
}

static size_t step_of(const SoftCanceller *self, double prior_variance) {
    return (size_t)lround(to_db(1.0 + prior_variance * self->gain_bound) / FILTER_STEP_DB);
}

Status soft_canceller_open(SoftCanceller *canceller, const FilterSpec *spec,
                           const ChannelState *channel_state, size_t count) {
    const size_t floats = layout_floats(channel_state->layout);
    float *room = signal_new(5 * floats + 4 * channel_state->layout.block_length);
    *canceller = (SoftCanceller){.estimates = room,
                                 .channel_state = channel_state,
                                 .count = count,
                                 .gain_bound = taps_gain_bound(spec->channel->taps) /
                                               spec->channel->noise_variance};
    canceller->filter_count = step_of(canceller, 1.0) + 1;
    canceller->filters = calloc(canceller->filter_count, sizeof(CachedFilter *));
    if (room == NULL || canceller->filters == NULL)
        return STATUS_NO_MEMORY;
    canceller->means = room + floats;
    canceller->received = room + 2 * floats;
    canceller->neighbours = room + 3 * floats;
    canceller->noise = room + 4 * floats;
    canceller->scratch = room + 5 * floats;
    if (count < floats) {
        Random random = random_start(0, 0);
        random_fill_words(&random, channel_state->words, floats);
        kernels_get(0)->gaussian(channel_state->words, 1.0F, floats, canceller->noise);
    }
    return block_filter_open(&canceller->designer, spec, channel_state->layout.block_length);
}

void soft_canceller_close(SoftCanceller *canceller) {
    for (size_t i = 0; canceller->filters != NULL && i < canceller->filter_count; i++)
        free(canceller->filters[i]);
    free(canceller->filters);
    free(canceller->estimates);
    block_filter_close(&canceller->designer);
}

void soft_canceller_start(SoftCanceller *canceller) {
    const ChannelState *channel_state = canceller->channel_state;
    const size_t floats = layout_floats(channel_state->layout);
    for (size_t at = 0; at < floats; at += 2 * channel_state->layout.block_length)
        dft_to_frequency(&channel_state->dft, channel_state->received + at,
                         canceller->received + at);
    memset(canceller->means, 0, floats * sizeof(float));
    canceller->prior_variance = 1.0;
}

static Status design_filter(SoftCanceller *self, size_t step) {
    const size_t floats = 2 * self->designer.block_length;
    const Lmmse *lmmse = self->designer.lmmse;
    const Status status = lmmse_design(
        self->designer.lmmse, (from_db((double)step * FILTER_STEP_DB) - 1.0) / self->gain_bound);
    float *spectrum = NULL;
    if (status != STATUS_OK)
        return status;
    CachedFilter *filter = self->filters[step] =
        signal_new_behind(sizeof *filter, floats, &spectrum);
    if (filter == NULL)
        return STATUS_NO_MEMORY;
    const double gain = lmmse->gain * lmmse->gain;
    const bool sees_symbol = gain * LARGEST_VARIANCE > lmmse->isi_energy + lmmse->output_noise;
    *filter = (CachedFilter){0.0, LARGEST_VARIANCE, spectrum};
    if (sees_symbol) {
        block_filter_transform(&self->designer, lmmse->gain);
        *filter = (CachedFilter){lmmse->isi_energy / gain, lmmse->output_noise / gain,
                                 memcpy(spectrum, self->designer.spectrum, floats * sizeof(float))};
    }
    return STATUS_OK;
}

Status soft_canceller_equalise(SoftCanceller *canceller) {
    const ChannelState *channel_state = canceller->channel_state;
    const size_t block = 2 * channel_state->layout.block_length;
    const size_t step = step_of(canceller, canceller->prior_variance);
    const Status status =
        canceller->filters[step] == NULL ? design_filter(canceller, step) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    const CachedFilter *filter = canceller->filters[step];
    const Kernels *kernels = kernels_get(0);
    float *spectrum = canceller->scratch;
    float *residual = canceller->scratch + block;
    for (size_t at = 0; at < layout_floats(channel_state->layout); at += block) {
        dft_to_frequency(&channel_state->dft, canceller->means + at, spectrum);
        memcpy(residual, canceller->received + at, block * sizeof(float));
        kernels->subtract_product(channel_state->gains, spectrum, block, residual);
        kernels->multiply(filter->spectrum, residual, block, spectrum);
        dft_to_time(&channel_state->dft, spectrum, canceller->estimates + at);
        kernels->add_scaled(canceller->means + at, 1.0F, block, canceller->estimates + at);
    }
    canceller->variance = cautious_variance(canceller->prior_variance,
                                            canceller->prior_variance * filter->isi, filter->noise);
    return STATUS_OK;
}

/* The best filter for S has v = 1/q(S) - S, whose slope is the part of v that comes with S. */
double soft_equaliser_curve(const GainCurve *gain, double prior_variance) {
    const double lower = 0.99 * prior_variance;
    const double variance =
        fmin(1.0 / gain_curve_at(gain, prior_variance) - prior_variance, LARGEST_VARIANCE);
    const double interference = fmin(
        fmax((variance - 1.0 / gain_curve_at(gain, lower) + lower) / 0.01, 0.0), 0.999 * variance);
    return cautious_variance(prior_variance, interference, variance - interference);
}

/* No constellation of unit power is less certain than a Gaussian one, whose S is 1. */
double soft_prior_variance(double posterior_variance, double variance) {
    return 1.0 / fmax(1.0 / fmax(posterior_variance, SMALLEST_VARIANCE) - 1.0 / variance, 1.0);
}

static void guess_neighbours(SoftCanceller *canceller) {
    const double prior = canceller->prior_variance;
    float *means = canceller->means;
    const float kept = (float)(1.0 - prior);
    const float deviation = (float)sqrt(prior * (1.0 - prior));
    for (size_t i = canceller->count; i < layout_floats(canceller->channel_state->layout); i++)
        means[i] = kept * canceller->neighbours[i] + deviation * canceller->noise[i];
}

void soft_canceller_update(SoftCanceller *canceller, const float *posterior_means,
                           double posterior_variance) {
    const double prior = canceller->prior_variance =
        soft_prior_variance(posterior_variance, canceller->variance);
    const float weight = (float)(prior / canceller->variance); /* S/p is 1 more */
    float *restrict means = canceller->means;
    const float *restrict estimates = canceller->estimates;
    for (size_t i = 0; i < canceller->count; i++)
        means[i] = posterior_means[i] + weight * (posterior_means[i] - estimates[i]);
    guess_neighbours(canceller);
}

void soft_canceller_restart(SoftCanceller *canceller, const float *means, double prior_variance) {
    memcpy(canceller->means, means, canceller->count * sizeof(float));
    canceller->prior_variance = prior_variance;
    guess_neighbours(canceller);
}
