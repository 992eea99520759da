#include "models/mlc/tracker.h"

#include "models/dsp/magnitude.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Every fade ends in the same pilots, so its samples are a circular convolution: at each frequency
 * Y = H (D + U) + W, where D is known (the pilots and the decided layers) and U is not. A stage
 * does this for each fade:
 *
 *   1. It estimates the taps h. The pilot pulse shows each tap on its own, which gives an estimate
 *      h0 with an error of variance c for each. The decided layers d then give the h that minimises
 *
 *          sum |h - h0|^2 / c  +  |y - (pilots + d) * h|^2 / (2 v),
 *
 *      which is the LMMSE estimate if the later layers and the noise are white, of variance v.
 *   2. It cancels D through that estimate, and applies the LMMSE filter for it. The estimate's
 *      error multiplies all that was sent, and counts as noise.
 *
 * The receiver knows each tap's mean power, and takes the taps to be independent. The data's echoes
 * end within the pilots, so zeros can fill a fade up to a length whose transform is fast. */

/* A tap this weak changes nothing, and the floor keeps 1 / c finite. */
static const double LEAST_TAP_POWER = 1e-20;

/* The searches stop once what is left would change the estimate's error by about this share. */
static const double ACCURACY = 0.02;
enum { MOST_STEPS = 40 };

/* What is the same in every fade, for one tap. */
typedef struct {
    double overlap; /* the power of the data's echoes in the sample where the pulse shows it */
    double variance, precision; /* c and 1 / c */
} PilotTap;

/* The estimate of one fade. */
typedef struct {
    double error; /* its variance, summed over the taps */
    double leak;  /* what that error leaves of the pilot pulse among the data, for each symbol */
} FadeError;

typedef struct {
    const Link *link;
    const ChannelState *channel_state;
    const Kernels *kernels;
    const TrackerKernels *own_kernels;
    size_t fades, taps;
    size_t symbols, data_symbols; /* in a fade */
    size_t frequencies;           /* in its transform */
    size_t stride;                /* floats from one fade's spectrum to the next */
    Dft dft;

    float *known, *llrs;         /* in time, for the whole transmission */
    float *received, *responses; /* Y and the estimate of H, for each fade */
    float *pilots;               /* their spectrum */
    float *data, *padded_taps;   /* inputs of transforms, whose ends stay zero */
    float *decided, *residual, *spectrum, *product, *samples; /* scratch, of one fade */

    PilotTap *pilot_taps;
    FadeError *errors;
    double complex *estimates, *pilot_estimates; /* h and h0, for each fade */
    double complex *gradient, *direction;        /* scratch */
} MultipathTracker;

static void destroy(void *workspace) {
    MultipathTracker *self = workspace;
    dft_close(&self->dft);
    free(self->pilot_taps);
    free(self->errors);
    free(self->estimates);
    free(self);
}

static void prepare_pilots(MultipathTracker *self) {
    const Link *link = self->link;
    float *pulse = self->samples + 2 * link->pilot_pulse;
    pulse[0] = pulse[1] = link_pilot_value(link, link->pilot_pulse);
    dft_to_frequency(&self->dft, self->samples, self->pilots);
    for (size_t i = 0; i < self->taps; i++) {
        const double overlap = link_data_echoes(link, link->pilot_pulse + i);
        const double power = fmax(taps_power(link->shaped->taps, i), LEAST_TAP_POWER);
        const double precision =
            1.0 / power + (double)link->pilots / (link->shaped->noise_variance + overlap);
        self->pilot_taps[i] = (PilotTap){overlap, 1.0 / precision, precision};
    }
}

static float *take(float **room, size_t floats) {
    *room += floats;
    return *room - floats;
}

static void *create(const Link *link, const void *design, Modem *modem, size_t bits) {
    (void)design, (void)bits;
    const ChannelState *state = &modem->channel_state;
    const size_t fades = fading_count(state);
    const size_t taps = link->shaped->taps->length;
    const size_t frequencies = dft_fast_length(link->pilot_period);
    const size_t stride = dft_padded_floats(frequencies);
    float *room = NULL;
    MultipathTracker *self =
        signal_new_behind(sizeof *self, 2 * modem->length + (2 * fades + 8) * stride, &room);
    if (self == NULL)
        return NULL;
    *self = (MultipathTracker){.link = link,
                               .channel_state = state,
                               .kernels = kernels_get(0),
                               .own_kernels = tracker_kernels(0),
                               .fades = fades,
                               .taps = taps,
                               .symbols = link->pilot_period,
                               .data_symbols = link->pilot_period - link->pilots,
                               .frequencies = frequencies,
                               .stride = stride,
                               .pilot_taps = calloc(taps, sizeof(PilotTap)),
                               .errors = calloc(fades, sizeof(FadeError)),
                               .estimates = calloc(2 * (fades + 1) * taps, sizeof(double complex))};
    if (!self->pilot_taps || !self->errors || !self->estimates ||
        !dft_open(&self->dft, frequencies)) {
        destroy(self);
        return NULL;
    }
    self->pilot_estimates = self->estimates + fades * taps;
    self->gradient = self->pilot_estimates + fades * taps;
    self->direction = self->gradient + taps;
    self->known = take(&room, modem->length);
    self->llrs = take(&room, modem->length);
    self->received = take(&room, fades * stride);
    self->responses = take(&room, fades * stride);
    float **const single[] = {&self->pilots,   &self->data,     &self->padded_taps, &self->decided,
                              &self->residual, &self->spectrum, &self->product,     &self->samples};
    for (size_t i = 0; i < sizeof single / sizeof *single; i++)
        *single[i] = take(&room, stride);
    prepare_pilots(self);
    return self;
}

static void transform_taps(MultipathTracker *self, const double complex *taps, float *spectrum) {
    for (size_t i = 0; i < self->taps; i++) {
        self->padded_taps[2 * i] = (float)creal(taps[i]);
        self->padded_taps[2 * i + 1] = (float)cimag(taps[i]);
    }
    dft_to_frequency(&self->dft, self->padded_taps, spectrum);
}

static void add_to_sample(float *signal, size_t k, double complex value) {
    signal[2 * k] += (float)creal(value);
    signal[2 * k + 1] += (float)cimag(value);
}

/* With few pilots, the pulse's last echoes wrap round to the start of the fade. */
static bool echoes_cross_padding(const MultipathTracker *self) {
    return self->frequencies > self->symbols &&
           self->link->pilot_pulse + self->taps > self->symbols;
}

/* In a longer transform such echoes belong further on. They are moved there as the fade's latest
 * estimate has them, so that cancelling the pulse with that estimate comes to the same. */
static void transform_received(MultipathTracker *self, size_t fade) {
    const size_t pulse = self->link->pilot_pulse;
    const double complex pilot =
        (double)link_pilot_value(self->link, pulse) * (1.0 + (double complex)I);
    memset(self->samples, 0, self->stride * sizeof(float));
    memcpy(self->samples, self->channel_state->received + 2 * fade * self->symbols,
           2 * self->symbols * sizeof(float));
    for (size_t i = self->symbols - pulse; i < self->taps; i++) {
        const double complex echo = pilot * self->estimates[fade * self->taps + i];
        add_to_sample(self->samples, pulse + i - self->symbols, -echo);
        add_to_sample(self->samples, (pulse + i) % self->frequencies, echo);
    }
    dft_to_frequency(&self->dft, self->samples, self->received + fade * self->stride);
}

/* The error when the decided layers have added this precision to every tap. */
static FadeError error_at(const MultipathTracker *self, double precision) {
    FadeError sums = {0.0, 0.0};
    for (const PilotTap *tap = self->pilot_taps; tap < self->pilot_taps + self->taps; tap++) {
        const double variance = 1.0 / (tap->precision + precision);
        sums.error += variance;
        sums.leak += variance * tap->overlap;
    }
    sums.leak *= (double)self->link->pilots / (double)self->data_symbols;
    return sums;
}

static void estimate_from_pilots(MultipathTracker *self, const float *received,
                                 double complex *estimate) {
    const Link *link = self->link;
    const double complex conjugate_pulse =
        (double)link_pilot_value(link, link->pilot_pulse) * (1.0 - (double complex)I);
    for (size_t i = 0; i < self->taps; i++) {
        const PilotTap tap = self->pilot_taps[i];
        estimate[i] = tap.variance / (2.0 * (link->shaped->noise_variance + tap.overlap)) *
                      conjugate_pulse *
                      signal_at(received, (link->pilot_pulse + i) % self->symbols);
    }
}

static void start(void *workspace) {
    MultipathTracker *self = workspace;
    const ChannelState *state = self->channel_state;
    const bool has_genie = self->link->training == TRAINING_GENIE;
    const FadeError error = has_genie ? (FadeError){0.0, 0.0} : error_at(self, 0.0);
    memset(self->known, 0, layout_floats(state->layout) * sizeof(float));
    for (size_t fade = 0; fade < self->fades; fade++) {
        const float *received = state->received + 2 * fade * self->symbols;
        double complex *estimate = self->estimates + fade * self->taps;
        if (has_genie)
            for (size_t i = 0; i < self->taps; i++)
                estimate[i] = signal_at(state->fade_taps, fade * self->taps + i);
        else
            estimate_from_pilots(self, received, estimate);
        transform_taps(self, estimate, self->responses + fade * self->stride);
        transform_received(self, fade);
        self->errors[fade] = error;
    }
    memcpy(self->pilot_estimates, self->estimates,
           self->fades * self->taps * sizeof(double complex));
}

/* The shifts of random data are only nearly orthogonal, so each tap is measured against the error
 * of the others too. That lowers the precision, the more so the fewer symbols there are for a tap.
 */
static FadeError error_after(const MultipathTracker *self, double precision, FadeError error) {
    double before = (double)INFINITY;
    for (int step = 0; step < MOST_STEPS && error.error < (1.0 - ACCURACY) * before; step++) {
        before = error.error;
        error = error_at(self, precision / (1.0 + before * precision / (double)self->data_symbols));
    }
    return error;
}

/* Step 1, by conjugate gradients from the previous stage's estimate. The equations' matrix is
 * nearly diagonal, so with that diagonal as the preconditioner one step is usually enough. `weight`
 * is that of a squared residual in the spectrum, and `precision` what the layers add to a tap's. */
static void refine_taps(MultipathTracker *self, size_t fade, double weight, double precision) {
    const size_t stride = self->stride;
    const double complex *prior = self->pilot_estimates + fade * self->taps;
    double complex *estimate = self->estimates + fade * self->taps;
    float *response = self->responses + fade * stride;
    memcpy(self->residual, self->received + fade * stride, stride * sizeof(float));
    self->kernels->subtract_product(self->pilots, response, stride, self->residual);
    self->kernels->subtract_product(self->decided, response, stride, self->residual);
    double last_slope = (double)INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
        self->own_kernels->correlate(self->decided, self->residual, stride, self->product);
        dft_to_time(&self->dft, self->product, self->samples);
        double slope = 0.0;
        for (size_t i = 0; i < self->taps; i++) {
            const double own = self->pilot_taps[i].precision;
            const double complex descent =
                weight * signal_at(self->samples, i) - own * (estimate[i] - prior[i]);
            self->gradient[i] = descent * (1.0 / (own + precision));
            slope += squared_magnitude(self->gradient[i]) * (own + precision);
        }
        if (!(slope > 0.0))
            return;
        double curvature = 0.0;
        for (size_t i = 0; i < self->taps; i++) {
            self->direction[i] = self->gradient[i] + slope / last_slope * self->direction[i];
            curvature += squared_magnitude(self->direction[i]) * self->pilot_taps[i].precision;
        }
        transform_taps(self, self->direction, self->spectrum);
        self->kernels->multiply(self->decided, self->spectrum, stride, self->product);
        float energy = 0.0F;
        self->own_kernels->energy(self->product, stride, &energy);
        const double length = slope / (curvature + weight * (double)energy);
        for (size_t i = 0; i < self->taps; i++)
            estimate[i] += length * self->direction[i];
        self->kernels->add_scaled(self->spectrum, (float)length, stride, response);
        /* A step leaves about the share taps / symbols of what it gained. */
        if (length * slope < ACCURACY * (double)self->data_symbols)
            return;
        self->kernels->add_scaled(self->product, (float)-length, stride, self->residual);
        last_slope = slope;
    }
}

/* Returns the weight that the estimate gave to a squared residual in the spectrum. */
static double estimate_from_layers(MultipathTracker *self, size_t fade, double undecoded) {
    FadeError *error = &self->errors[fade];
    float energy = 0.0F;
    self->own_kernels->energy(self->decided, self->stride, &energy);
    if (energy == 0.0F)
        return 0.0;
    double gain = error->error;
    for (size_t i = 0; i < self->taps; i++)
        gain += squared_magnitude(self->estimates[fade * self->taps + i]);
    const double variance = self->link->shaped->noise_variance + undecoded * gain + error->leak;
    const double weight = 1.0 / (2.0 * variance * (double)self->frequencies);
    refine_taps(self, fade, weight, weight * (double)energy);
    if (echoes_cross_padding(self))
        transform_received(self, fade);
    *error = error_after(self, weight * (double)energy, *error);
    return weight;
}

static Status equalise(void *workspace, size_t layer) {
    MultipathTracker *self = workspace;
    const Link *link = self->link;
    const double later_power = undecoded_power(link->powers, link->layers, layer + 1);
    const float amplitude = link_amplitude(link, layer);
    for (size_t fade = 0; fade < self->fades; fade++) {
        const size_t first = 2 * fade * self->symbols;
        memcpy(self->data, self->known + first, 2 * self->data_symbols * sizeof(float));
        dft_to_frequency(&self->dft, self->data, self->decided);
        const double weight =
            link->training == TRAINING_LAYERS
                ? estimate_from_layers(self, fade, link->powers[layer] + later_power)
                : 0.0;
        const double error = self->errors[fade].error;
        const FadeStage stage = {.frequencies = self->frequencies,
                                 .floats = self->stride,
                                 .received = self->received + fade * self->stride,
                                 .response = self->responses + fade * self->stride,
                                 .pilots = self->pilots,
                                 .decided = self->decided,
                                 .noise = (float)link->shaped->noise_variance,
                                 .power = (float)link->powers[layer],
                                 .later_power = (float)later_power,
                                 .error = (float)error,
                                 .own_share = (float)(error * weight)};
        float disturbance = 0.0F;
        self->own_kernels->filter(&stage, self->spectrum, self->residual, &disturbance);
        dft_to_time(&self->dft, self->spectrum, self->samples);
        self->own_kernels->scale(self->samples, 2.0F * amplitude / disturbance,
                                 2 * self->data_symbols, self->llrs + first);
    }
    return STATUS_OK;
}

static Llrs llrs(void *workspace, size_t layer) {
    (void)layer;
    return (Llrs){((const MultipathTracker *)workspace)->llrs, 1.0F};
}

/* The layer joins the known part, which each later stage cancels with its own estimate. */
static void cancel(void *workspace, size_t layer, Decision decision) {
    MultipathTracker *self = workspace;
    self->kernels->add_symbols(decision.bits, link_amplitude(self->link, layer),
                               layout_floats(self->channel_state->layout), self->known);
}

const double complex *multipath_tracker_estimates(const void *workspace) {
    return ((const MultipathTracker *)workspace)->estimates;
}

const LayerEqualiser MULTIPATH_TRACKER = {
    {start, equalise, llrs, cancel, NULL}, NULL, create, destroy};
