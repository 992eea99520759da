#include "models/mlc/tracker.h"

#include <stdlib.h>
#include <string.h>

/* With d the known part of a symbol, y = g d + (g times the undecoded layers + noise), so each
 * sample is a noisy observation of g. The estimate at a symbol is made from all the other samples.
 * So its error is independent of that symbol, and the LLR can count it as noise. */

typedef struct {
    const Link *link;
    const ChannelState *channel_state;
    Tracking tracking;
    float *llrs;
    bool is_trained;
} Tracker;

typedef struct {
    float real, imaginary, variance;
} Gaussian;

static const Gaussian PRIOR = {0.0F, 0.0F, 1.0F};

static void *create(const Link *link, const void *design, Modem *modem, size_t bits) {
    (void)design, (void)bits;
    const ChannelState *channel_state = &modem->channel_state;
    const size_t n = channel_state->layout.block_length;
    float *room = NULL;
    Tracker *self = signal_new_behind(sizeof *self, 12 * n, &room);
    if (self == NULL)
        return NULL;
    *self = (Tracker){link,
                      channel_state,
                      {n,
                       channel_state->received,
                       room + 2 * n,
                       room + 4 * n,
                       room + 5 * n,
                       {room + 6 * n, room + 7 * n, room + 8 * n},
                       {room + 9 * n, room + 10 * n, room + 11 * n},
                       (float)link->shaped->noise_variance},
                      room,
                      false};
    for (size_t k = 0; k < n; k++) {
        self->tracking.is_data[k] = link_is_pilot(link, k) ? 0.0F : 1.0F;
        self->tracking.is_counted[k] =
            link_carries_data(link, channel_state->layout, k) ? 1.0F : 0.0F;
    }
    return self;
}

static void set_gaussian(GainEstimates arrays, size_t k, Gaussian estimate) {
    arrays.real[k] = estimate.real;
    arrays.imaginary[k] = estimate.imaginary;
    arrays.variance[k] = estimate.variance;
}

static void start(void *workspace) {
    Tracker *self = workspace;
    const float *gains = self->channel_state->gains;
    self->is_trained = self->link->training == TRAINING_GENIE;
    memset(self->tracking.known, 0, 2 * self->tracking.length * sizeof(float));
    for (size_t k = 0; k < self->tracking.length; k++)
        set_gaussian(self->tracking.estimate, k,
                     self->is_trained ? (Gaussian){gains[2 * k], gains[2 * k + 1], 0.0F} : PRIOR);
}

/* Takes in sample k and moves on by one symbol. */
static Gaussian kalman_step(Gaussian estimate, GainObservations observations, size_t k,
                            float correlation) {
    const float shrink = correlation / (1.0F + estimate.variance * observations.precision[k]);
    return (Gaussian){shrink * (estimate.real + estimate.variance * observations.real[k]),
                      shrink * (estimate.imaginary + estimate.variance * observations.imaginary[k]),
                      shrink * correlation * estimate.variance +
                          (1.0F - correlation) * (1.0F + correlation)};
}

/* The forward and the backward filter both started from the prior, which must count once. */
static Gaussian combine_directions(Gaussian a, Gaussian b) {
    const float scale = 1.0F / (a.variance + b.variance * (1.0F - a.variance));
    return (Gaussian){scale * (a.real * b.variance + b.real * a.variance),
                      scale * (a.imaginary * b.variance + b.imaginary * a.variance),
                      scale * a.variance * b.variance};
}

/* For a gain that drifts: one Kalman filter runs forwards and one backwards. */
static void kalman_smooth(const Tracking *tracking, float correlation) {
    const GainEstimates stored = tracking->estimate;
    Gaussian estimate = PRIOR;
    for (size_t k = 0; k < tracking->length; k++) {
        set_gaussian(stored, k, estimate);
        estimate = kalman_step(estimate, tracking->observations, k, correlation);
    }
    estimate = PRIOR;
    for (size_t k = tracking->length; k-- > 0;) {
        const Gaussian forward = {stored.real[k], stored.imaginary[k], stored.variance[k]};
        set_gaussian(stored, k, combine_directions(forward, estimate));
        estimate = kalman_step(estimate, tracking->observations, k, correlation);
    }
}

static Status equalise(void *workspace, size_t layer) {
    Tracker *self = workspace;
    const Link *link = self->link;
    if (self->is_trained)
        return STATUS_OK;
    self->is_trained = link->training == TRAINING_PILOTS;
    tracker_kernels(0)->observe(&self->tracking, self->is_trained ? 0.0F : 1.0F,
                                (float)undecoded_power(link->powers, link->layers, layer));
    if (link->shaped->fading == FADING_BLOCK)
        tracker_kernels(0)->smooth_blocks(&self->tracking, link->shaped->coherence);
    else
        kalman_smooth(&self->tracking, fading_correlation(link->shaped));
    return STATUS_OK;
}

static Llrs llrs(void *workspace, size_t layer) {
    Tracker *self = workspace;
    const Link *link = self->link;
    tracker_kernels(0)->llrs(&self->tracking, link_amplitude(link, layer),
                             (float)undecoded_power(link->powers, link->layers, layer + 1),
                             self->llrs);
    return (Llrs){self->llrs, 1.0F};
}

/* The layer joins the known part, which each later stage cancels with its own estimate. */
static void cancel(void *workspace, size_t layer, Decision decision) {
    Tracker *self = workspace;
    kernels_get(0)->add_symbols(decision.bits, link_amplitude(self->link, layer),
                                2 * self->tracking.length, self->tracking.known);
}

GainEstimates tracker_estimates(const void *workspace) {
    return ((const Tracker *)workspace)->tracking.estimate;
}

const LayerEqualiser TRACKER = {{start, equalise, llrs, cancel, NULL}, NULL, create, free};
