/* With d the known part of a symbol, y = g d + (g times the undecoded layers + noise), so each
 * sample is a noisy look at g. The gain is a Gauss-Markov chain, broken between fades for block
 * fading. One Kalman filter runs forwards and one backwards, and their predictions for a symbol,
 * neither of which has seen it, make its belief. So the error of the belief is independent of that
 * symbol, and the LLR can count it as noise. */
#include "models/receiver/tracking.h"

#include "models/rates/analysis.h"

#include <math.h>
#include <stdlib.h>

static const Belief PRIOR = {0.0F, 0.0F, 1.0F};

Tracker *tracker_create(const Medium *medium) {
    Tracker *self = malloc(sizeof *self);
    if (self == NULL)
        return NULL;
    const size_t length = medium->block_length;
    *self = (Tracker){.medium = medium,
                      .gains = medium_new_signal(medium),
                      .known = medium_new_signal(medium),
                      .beliefs = calloc(length, sizeof(Belief)),
                      .evidence = calloc(length, sizeof(Belief)),
                      .is_pilot = calloc(length, sizeof(bool))};
    if (!self->gains || !self->known || !self->beliefs || !self->evidence || !self->is_pilot) {
        tracker_destroy(self);
        return NULL;
    }
    for (size_t k = 0; k < length; k++)
        self->is_pilot[k] =
            fading_is_pilot(&medium->link.fading, k % medium->link.fading.coherence);
    return self;
}

void tracker_destroy(Tracker *tracker) {
    if (tracker == NULL)
        return;
    free(tracker->gains);
    free(tracker->known);
    free(tracker->beliefs);
    free(tracker->evidence);
    free(tracker->is_pilot);
    free(tracker);
}

static float correlation_of(const Fading *fading) {
    return fading->kind == FADING_BLOCK ? 1.0F : (float)exp(-1.0 / (double)fading->coherence);
}

/* A block's fades take one each from equally likely ranges of power, in random order. That biases
 * nothing, since each fade is received on its own, and it narrows the interval about tenfold. */
static void draw_block_gains(Tracker *self, Random *random, uint32_t *order) {
    const size_t coherence = self->medium->link.fading.coherence;
    const size_t fades = self->medium->block_length / coherence;
    random_permutation(random, order, fades);
    for (size_t fade = 0; fade < fades; fade++) {
        const double size =
            sqrt(-log1p(-(order[fade] + random_uniform(random) * (1.0 - 1e-12)) / (double)fades));
        const double phase = 2.0 * M_PI * random_uniform(random);
        const float gain[2] = {(float)(size * cos(phase)), (float)(size * sin(phase))};
        for (size_t i = 0; i < 2 * coherence; i++)
            self->gains[2 * fade * coherence + i] = gain[i % 2];
    }
}

void tracker_draw_gains(Tracker *tracker, Random *random, uint32_t *scratch) {
    const Medium *medium = tracker->medium;
    if (medium->link.fading.kind == FADING_BLOCK) {
        draw_block_gains(tracker, random, scratch);
        return;
    }
    const float kept = correlation_of(&medium->link.fading);
    const float fresh = sqrtf((1.0F - kept) * (1.0F + kept));
    random_fill_words(random, scratch, medium->frame_length);
    medium->kernels->gaussian(scratch, (float)M_SQRT1_2, medium->frame_length, tracker->gains);
    for (size_t i = 2; i < medium->frame_length; i++)
        tracker->gains[i] = kept * tracker->gains[i - 2] + fresh * tracker->gains[i];
}

/* A pilot is 1 + j, which has the power of a data symbol. */
void tracker_send(Tracker *tracker, const float *signal, float *received) {
    const float *gains = tracker->gains;
    for (size_t i = 0; i < tracker->medium->frame_length; i += 2) {
        const bool is_pilot = tracker->is_pilot[i / 2];
        const float real = is_pilot ? 1.0F : signal[i];
        const float imaginary = is_pilot ? 1.0F : signal[i + 1];
        received[i] += gains[i] * real - gains[i + 1] * imaginary;
        received[i + 1] += gains[i] * imaginary + gains[i + 1] * real;
        tracker->known[i] = tracker->known[i + 1] = 0.0F;
    }
    tracker->has_beliefs = false;
}

static float mean_square(Belief belief) {
    return belief.real * belief.real + belief.imaginary * belief.imaginary + belief.variance;
}

/* Each sample's look at g, as conj(d) y / N and |d|^2 / N for a disturbance of variance N. How
 * strongly the undecoded layers come through is judged by the last stage's belief. */
static void gather_evidence(Tracker *self, const float *received, float undecoded) {
    const Link *link = &self->medium->link;
    const float noise = (float)link->noise_variance;
    const float trust = self->has_beliefs ? 1.0F : 0.0F;
    for (size_t k = 0; k < self->medium->block_length; k++) {
        const bool is_pilot = self->is_pilot[k];
        const float real = is_pilot ? 1.0F : trust * self->known[2 * k];
        const float imaginary = is_pilot ? 1.0F : trust * self->known[2 * k + 1];
        const float interference =
            is_pilot || !self->has_beliefs ? 0.0F : undecoded * mean_square(self->beliefs[k]);
        const float weight = 0.5F / (noise + interference);
        self->evidence[k] =
            (Belief){weight * (real * received[2 * k] + imaginary * received[2 * k + 1]),
                     weight * (real * received[2 * k + 1] - imaginary * received[2 * k]),
                     weight * (real * real + imaginary * imaginary)};
    }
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

static void smooth(Tracker *self) {
    const Fading *fading = &self->medium->link.fading;
    const size_t length = self->medium->block_length;
    const size_t run = fading->kind == FADING_BLOCK ? fading->coherence : length;
    const float kept = correlation_of(fading);
    for (size_t first = 0; first < length; first += run) {
        Belief belief = PRIOR;
        for (size_t k = first; k < first + run; k++) {
            self->beliefs[k] = belief;
            belief = advance(belief, self->evidence[k], kept);
        }
        belief = PRIOR;
        for (size_t k = first + run; k-- > first;) {
            self->beliefs[k] = merge(self->beliefs[k], belief);
            belief = advance(belief, self->evidence[k], kept);
        }
    }
}

static void estimate(Tracker *self, const float *received, float undecoded) {
    const Training training = self->medium->link.fading.training;
    for (size_t k = 0;
         training == TRAINING_GENIE && !self->has_beliefs && k < self->medium->block_length; k++)
        self->beliefs[k] = (Belief){self->gains[2 * k], self->gains[2 * k + 1], 0.0F};
    if (training == TRAINING_LAYERS || (training == TRAINING_PILOTS && !self->has_beliefs)) {
        gather_evidence(self, received, undecoded);
        smooth(self);
    }
    self->has_beliefs = true;
}

void tracker_compute_llrs(Tracker *tracker, const float *received, size_t layer, float *llrs) {
    const Medium *medium = tracker->medium;
    const float amplitude = medium->amplitudes[layer];
    const float later = (float)undecoded_power(medium->powers, medium->layers, layer + 1);
    const float undecoded = later + amplitude * amplitude;
    const float noise = (float)medium->link.noise_variance;
    const size_t guard = fading_guard(&medium->link.fading);
    estimate(tracker, received, undecoded);
    for (size_t k = 0; k < medium->block_length; k++) {
        const Belief g = tracker->beliefs[k];
        const float *known = tracker->known + 2 * k;
        const float real = received[2 * k] - (g.real * known[0] - g.imaginary * known[1]);
        const float imaginary = received[2 * k + 1] - (g.real * known[1] + g.imaginary * known[0]);
        /* The estimate's error multiplies all that was sent, decoded or not. */
        const float sent_power = 0.5F * (known[0] * known[0] + known[1] * known[1]) + undecoded;
        const float variance =
            (g.real * g.real + g.imaginary * g.imaginary) * later + g.variance * sent_power + noise;
        const bool counts = !tracker->is_pilot[k] && k >= guard && k + guard < medium->block_length;
        const float scale = counts ? 2.0F * amplitude / variance : 0.0F;
        llrs[2 * k] = scale * (g.real * real + g.imaginary * imaginary);
        llrs[2 * k + 1] = scale * (g.real * imaginary - g.imaginary * real);
    }
}
