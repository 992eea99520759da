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
static const double CAUTION = 0.6;

/* Each pass moves the means and variances only this far towards their new values, which keeps the
 * passes from swinging to and fro. */
static const float DAMPING = 0.75F;

/* Where the ISI is a smaller share of v than this, all estimates get the same variance. */
static const double NEGLIGIBLE_ISI = 0.02;

static const double SMALLEST_VARIANCE = 1e-12, LARGEST_VARIANCE = 1e12, NEGLIGIBLE_SQUARE = 1e-20;

struct CachedFilter {
    double isi, noise; /* v is S times the first, plus the second */
    float *spectrum;
    float *squares; /* the DFT of the squared weights that the other symbols have in an estimate */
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
    float *room = signal_new(9 * floats + 4 * channel_state->layout.block_length);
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
    canceller->variances = room + 5 * floats;
    canceller->excess = room + 6 * floats;
    canceller->posterior = (SoftPosterior){room + 7 * floats, room + 8 * floats};
    canceller->scratch = room + 9 * floats;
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
    canceller->has_feedback = false;
}

static void transform_squares(const SoftCanceller *self, float *squares) {
    const Lmmse *lmmse = self->designer.lmmse;
    const size_t length = self->designer.block_length;
    const double scale = 1.0 / (lmmse->gain * lmmse->gain * (double)length);
    float *impulse = memset(self->scratch, 0, 2 * length * sizeof(float));
    for (size_t i = 0; i < lmmse_response_entries(lmmse); i++) {
        const size_t lag = (length + lmmse->cursor - i % lmmse->response_length) % length;
        const double square = lmmse->response[i] * lmmse->response[i] * scale;
        impulse[2 * lag] += i != lmmse->cursor && square > NEGLIGIBLE_SQUARE ? (float)square : 0.0F;
    }
    dft_to_frequency(&self->designer.dft, impulse, squares);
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
        signal_new_behind(sizeof *filter, 2 * floats, &spectrum);
    if (filter == NULL)
        return STATUS_NO_MEMORY;
    const double gain = lmmse->gain * lmmse->gain;
    const bool sees_symbol = gain * LARGEST_VARIANCE > lmmse->isi_energy + lmmse->output_noise;
    *filter = (CachedFilter){0.0, LARGEST_VARIANCE, spectrum, spectrum + floats};
    if (sees_symbol) {
        block_filter_transform(&self->designer, lmmse->gain);
        memcpy(spectrum, self->designer.spectrum, floats * sizeof(float));
        transform_squares(self, filter->squares);
        filter->isi = lmmse->isi_energy / gain;
        filter->noise = lmmse->output_noise / gain;
    }
    return STATUS_OK;
}

static void find_variances(SoftCanceller *self, const CachedFilter *filter) {
    const ChannelState *channel_state = self->channel_state;
    const size_t block = 2 * channel_state->layout.block_length;
    const size_t floats = layout_floats(channel_state->layout);
    const double isi = self->prior_variance * filter->isi;
    self->variance = cautious_variance(self->prior_variance, isi, filter->noise);
    const bool varies = self->has_feedback && isi > NEGLIGIBLE_ISI * self->variance;
    for (size_t at = 0; varies && at < floats; at += block) {
        dft_to_frequency(&channel_state->dft, self->excess + at, self->scratch);
        kernels_get(0)->multiply(filter->squares, self->scratch, block, self->scratch + block);
        dft_to_time(&channel_state->dft, self->scratch + block, self->variances + at);
    }
    const float average = (float)self->variance;
    const float least = (float)filter->noise;
    float *restrict variances = self->variances;
    for (size_t i = 0; varies && i < floats; i++)
        variances[i] = variances[i] + average > least ? variances[i] + average : least;
    for (size_t i = 0; !varies && i < floats; i++)
        variances[i] = average;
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
    find_variances(canceller, filter);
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

/* The averages of p and of p / v over the frame, and the S that they give. */
typedef struct {
    double variance, slope, prior_variance;
} Averages;

/* No constellation of unit power is less certain than a Gaussian one, whose S is 1. */
static Averages posterior_averages(const SoftCanceller *self) {
    enum { LANES = 16 };
    const float *slopes = self->posterior.slopes;
    float sums[2][LANES] = {{0.0F}};
    size_t i = 0;
    for (; i + LANES <= self->count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++) {
            sums[0][lane] += slopes[i + lane] * self->variances[i + lane];
            sums[1][lane] += slopes[i + lane];
        }
    Averages averages = {SMALLEST_VARIANCE, 0.0, 0.0};
    for (size_t lane = 0; lane < LANES; lane++) {
        averages.variance += (double)sums[0][lane] / (double)i;
        averages.slope += (double)sums[1][lane] / (double)i;
    }
    averages.prior_variance = 1.0 / fmax((1.0 - averages.slope) / averages.variance, 1.0);
    return averages;
}

double soft_canceller_next_variance(const SoftCanceller *canceller) {
    return posterior_averages(canceller).prior_variance;
}

static void guess_neighbours(SoftCanceller *canceller) {
    const double prior = canceller->prior_variance;
    float *means = canceller->means;
    const float kept = (float)(1.0 - prior);
    const float deviation = (float)sqrt(prior * (1.0 - prior));
    for (size_t i = canceller->count; i < layout_floats(canceller->channel_state->layout); i++)
        means[i] = kept * canceller->neighbours[i] + deviation * canceller->noise[i];
}

/* On a complex channel both parts of a neighbour interfere, so they share one excess. */
static void update_excess(SoftCanceller *self, float average, float step) {
    const float *restrict slopes = self->posterior.slopes;
    const float *restrict variances = self->variances;
    float *restrict excess = self->excess;
    for (size_t i = 0; i < self->count; i++)
        excess[i] += step * (slopes[i] * variances[i] - average - excess[i]);
    for (size_t i = 0; self->channel_state->channel->taps->planes > 1 && i + 1 < self->count;
         i += 2)
        excess[i] = excess[i + 1] = (excess[i] + excess[i + 1]) / 2.0F;
}

void soft_canceller_update(SoftCanceller *canceller) {
    const Averages averages = posterior_averages(canceller);
    const float step = canceller->has_feedback ? DAMPING : 1.0F;
    const float weight = /* S/v; S/p is 1 more */
        (float)(averages.prior_variance * averages.slope / averages.variance);
    const float *restrict posterior = canceller->posterior.means;
    const float *restrict estimates = canceller->estimates;
    float *restrict means = canceller->means;
    for (size_t i = 0; i < canceller->count; i++)
        means[i] += step * (posterior[i] + weight * (posterior[i] - estimates[i]) - means[i]);
    if (!canceller->has_feedback)
        memset(canceller->excess, 0, canceller->count * sizeof(float));
    update_excess(canceller, (float)averages.variance, step);
    canceller->prior_variance +=
        (double)step * (averages.prior_variance - canceller->prior_variance);
    canceller->has_feedback = true;
    guess_neighbours(canceller);
}

void soft_canceller_restart(SoftCanceller *canceller, const float *means, double prior_variance) {
    memcpy(canceller->means, means, canceller->count * sizeof(float));
    canceller->prior_variance = prior_variance;
    guess_neighbours(canceller);
}
