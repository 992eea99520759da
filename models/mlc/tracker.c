#include "models/mlc/tracker.h"

#include "models/channel/fading.h"

#include <stdlib.h>
#include <string.h>

/* With d the known part of a symbol, y = g d + (g times the undecoded layers + noise), so each
 * sample is a noisy look at g. A symbol's belief is made from all the other samples. So its error
 * is independent of that symbol, and the LLR can count it as noise. */

typedef struct {
    const Link *link;
    const ChannelState *channel_state;
    Tracking tracking;
    float *llrs;
    bool is_trained;
} Tracker;

typedef struct {
    float real, imaginary, variance;
} Belief;

static const Belief PRIOR = {0.0F, 0.0F, 1.0F};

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
        self->tracking.counts[k] = link_carries_data(link, channel_state->layout, k) ? 1.0F : 0.0F;
    }
    return self;
}

static Belief belief_at(Planes planes, size_t k) {
    return (Belief){planes.real[k], planes.imaginary[k], planes.size[k]};
}

static void believe(Planes planes, size_t k, Belief belief) {
    planes.real[k] = belief.real;
    planes.imaginary[k] = belief.imaginary;
    planes.size[k] = belief.variance;
}

static void start(void *workspace) {
    Tracker *self = workspace;
    const float *gains = self->channel_state->gains;
    self->is_trained = self->link->training == TRAINING_GENIE;
    memset(self->tracking.known, 0, 2 * self->tracking.length * sizeof(float));
    for (size_t k = 0; k < self->tracking.length; k++)
        believe(self->tracking.belief, k,
                self->is_trained ? (Belief){gains[2 * k], gains[2 * k + 1], 0.0F} : PRIOR);
}

/* Takes in one sample and moves on by one symbol. */
static Belief advance(Belief belief, Belief evidence, float kept) {
    const float shrink = kept / (1.0F + belief.variance * evidence.variance);
    return (Belief){shrink * (belief.real + belief.variance * evidence.real),
                    shrink * (belief.imaginary + belief.variance * evidence.imaginary),
                    shrink * kept * belief.variance + (1.0F - kept) * (1.0F + kept)};
}

/* Both started from the prior, which must count once. */
static Belief merge(Belief a, Belief b) {
    const float scale = 1.0F / (a.variance + b.variance * (1.0F - a.variance));
    return (Belief){scale * (a.real * b.variance + b.real * a.variance),
                    scale * (a.imaginary * b.variance + b.imaginary * a.variance),
                    scale * a.variance * b.variance};
}

/* For a gain that drifts: one Kalman filter runs forwards and one backwards. */
static void smooth(const Tracking *tracking, float kept) {
    Belief belief = PRIOR;
    for (size_t k = 0; k < tracking->length; k++) {
        believe(tracking->belief, k, belief);
        belief = advance(belief, belief_at(tracking->evidence, k), kept);
    }
    belief = PRIOR;
    for (size_t k = tracking->length; k-- > 0;) {
        believe(tracking->belief, k, merge(belief_at(tracking->belief, k), belief));
        belief = advance(belief, belief_at(tracking->evidence, k), kept);
    }
}

static Status equalise(void *workspace, size_t layer) {
    Tracker *self = workspace;
    const Link *link = self->link;
    if (self->is_trained)
        return STATUS_OK;
    self->is_trained = link->training == TRAINING_PILOTS;
    tracker_kernels(0)->gather(&self->tracking, self->is_trained ? 0.0F : 1.0F,
                               (float)undecoded_power(link->powers, link->layers, layer));
    if (link->shaped->fading == FADING_BLOCK)
        tracker_kernels(0)->pool(&self->tracking, link->shaped->coherence);
    else
        smooth(&self->tracking, fading_correlation(link->shaped));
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

/* The layer joins the known part, which each later stage subtracts through its own belief. */
static void cancel(void *workspace, size_t layer, Decision decision) {
    Tracker *self = workspace;
    kernels_get(0)->add_symbols(decision.bits, link_amplitude(self->link, layer),
                                2 * self->tracking.length, self->tracking.known);
}

Planes tracker_belief(const void *workspace) {
    return ((const Tracker *)workspace)->tracking.belief;
}

const LayerEqualiser TRACKER = {{start, equalise, llrs, cancel, NULL}, NULL, create, free};
