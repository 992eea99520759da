#include "models/ldpc/calibration.h"

#include "models/ldpc/fit.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>

/* The model's threshold is off by about this much, over the presets from 0 to 30 dB. */
static const double MODEL_ERROR_DB = 0.15;

/* But near a spectral null it can be several dB too hopeful about a layer of high rate. This is the
 * prior chance of that, and the most that is looked for. */
static const double FAR_OFF_CHANCE = 0.01, FARTHEST_DB = 8.0;

/* The first trials aim at a share of lost frames that says much about the waterfall's place. */
static const double PROBED_FER = 0.15;
enum {
    PROBES = 3,
    PROBES_OF_LONG_CODES = 5,
    PROBE_FRAMES = 80,
    CHECK_FRAMES = 120, /* at least, if they are affordable */
    FEW_FRAMES = 10,
    FEWEST_FRAMES = 4,
    MOST_BISECTIONS = 6
};

/* A trial may take so many code bits, over all layers and frames. With more than a few layers each
 * bit costs more passes and more demapping, so it may take fewer. */
static const double TRIAL_BITS = 3e6, CHEAP_LAYERS = 5.0;

/* After a failed check, in deviations of the waterfall. If one of a few frames is lost, the codes
 * are near the middle of their waterfall, and the next few frames might pass by luck. So the step
 * then has to reach its foot. */
static const double FIRST_STEP = 0.15, STEP_GROWTH = 1.6, LEAST_STEP_WITH_FEW_FRAMES = 2.5;

/* Checks are repeated until one passes, and some pass by luck. With only this share of the allowed
 * losses, few links end up at twice `fer`. */
static const double PASSING_SHARE = 0.75;

/* A check that is too short to expect a lost frame cannot correct trials that were lucky. The
 * margin then aims at a lower error rate, down to this share of `fer`. */
static const double LEAST_AIM = 0.1;

/* Even far from the waterfall, this share of frames does not do as the model says. */
static const double OUTLIERS = 1e-3;

/* The places run from -2 dB to the farthest, and lie closest together near 0. */
static double place_of(size_t point) {
    const double scale = 0.2;
    const double lowest = asinh(-2.0 / scale);
    return scale * sinh(lowest + (asinh(FARTHEST_DB / scale) - lowest) * (double)point /
                                     (CALIBRATION_POINTS - 1));
}

static double fer_at(const LayerCalibration *layer, double extra_db, size_t point) {
    return gsl_cdf_ugaussian_Q((extra_db - place_of(point)) / layer->deviation_db);
}

/* The extra margin at which the expected share of lost frames is `fer`, by bisection. */
static double margin_for(const LayerCalibration *layer, double fer) {
    double weights[CALIBRATION_POINTS];
    double most = -(double)INFINITY;
    double total = 0.0;
    for (size_t i = 0; i < CALIBRATION_POINTS; i++)
        most = fmax(most, layer->log_odds[i]);
    for (size_t i = 0; i < CALIBRATION_POINTS; i++)
        total += weights[i] = exp(layer->log_odds[i] - most);
    double ends[] = {place_of(0), 2.0 * FARTHEST_DB};
    for (int step = 0; step < 14; step++) {
        const double middle = (ends[0] + ends[1]) / 2.0;
        double expected = 0.0;
        for (size_t i = 0; i < CALIBRATION_POINTS; i++)
            expected += weights[i] > 1e-9 ? weights[i] * fer_at(layer, middle, i) : 0.0;
        ends[expected < fer * total] = middle;
    }
    return ends[1];
}

/* Whether the trials so far have only shown that the model is far off. */
static bool is_far_off(const LayerCalibration *layer) {
    return layer->deviation_db > 0.0 && margin_for(layer, 0.1) - margin_for(layer, 0.9) >
                                            4.0 * hypot(MODEL_ERROR_DB, layer->deviation_db);
}

/* While a layer is far off, a few frames are enough to halve its range. Returns whether one is. */
static bool plan_probe(Calibration *self) {
    bool is_bisecting = false;
    self->frames = self->affordable < PROBE_FRAMES ? self->affordable : PROBE_FRAMES;
    const double aim = self->frames < FEW_FRAMES ? 0.4 : PROBED_FER;
    for (LayerCalibration *layer = self->layers; layer < self->layers + self->layer_count; layer++)
        if (layer->deviation_db > 0.0) {
            is_bisecting |= is_far_off(layer);
            layer->extra_db = margin_for(layer, is_far_off(layer) ? 0.5 : aim);
        }
    self->frames = self->enough_errors =
        is_bisecting && self->frames > FEW_FRAMES ? FEW_FRAMES : self->frames;
    return is_bisecting;
}

/* The last trials run the very codes that would be used, and so find an error floor too. Such a
 * check fails once it loses more than PASSING_SHARE of the frames that `fer` allows it to lose.
 * The layers that lost them then get a step more margin at least. A layer's steps grow, so that
 * some check passes. */
static void plan_check(Calibration *self, bool has_failed) {
    self->frames = (uint64_t)fmin(fmax(3.0 / self->fer, CHECK_FRAMES), (double)self->affordable);
    self->enough_errors = (uint64_t)(PASSING_SHARE * self->fer * (double)self->frames) + 1;
    const double aim = self->fer * fmin(fmax(self->fer * (double)self->frames, LEAST_AIM), 1.0);
    for (LayerCalibration *layer = self->layers; layer < self->layers + self->layer_count;
         layer++) {
        if (layer->deviation_db == 0.0)
            continue;
        const double estimate_db = margin_for(layer, aim / (double)self->coded_count);
        const double step = fmax(FIRST_STEP * pow(STEP_GROWTH, layer->failures),
                                 self->frames < FEW_FRAMES ? LEAST_STEP_WITH_FEW_FRAMES : 0.0);
        layer->failures += has_failed && layer->errors > 0;
        if (!has_failed)
            layer->extra_db = estimate_db;
        else if (layer->errors > 0)
            layer->extra_db = fmax(estimate_db, layer->extra_db + step * layer->deviation_db);
    }
}

Calibration calibration_start(LayerCalibration *layers, const LayerCode *codes, size_t layer_count,
                              size_t block, double fer) {
    Calibration self = {.layers = layers, .layer_count = layer_count, .fer = fer};
    for (size_t m = 0; m < layer_count; m++) {
        LayerCalibration *layer = &layers[m];
        *layer = (LayerCalibration){.deviation_db = 0.0};
        if (codes[m].information == 0)
            continue;
        self.coded_count++;
        layer->deviation_db = fit_deviation_db((double)codes[m].information / (double)block, block);
        const double expected = -gsl_cdf_ugaussian_Qinv(fer) * layer->deviation_db;
        const double spread = hypot(MODEL_ERROR_DB, layer->deviation_db);
        for (size_t i = 0; i < CALIBRATION_POINTS; i++) {
            const double error = place_of(i) - expected;
            const double density = gsl_ran_gaussian_pdf(error, spread) +
                                   (error > 0.0 ? FAR_OFF_CHANCE / FARTHEST_DB : 0.0);
            layer->log_odds[i] = log(density * (place_of(i + 1) - place_of(i)) + DBL_MIN);
        }
    }
    const double coded = fmax((double)self.coded_count, 1.0);
    self.affordable = (uint64_t)fmax(
        TRIAL_BITS / (coded * (double)block * fmax(pow(coded / CHEAP_LAYERS, 2.0), 1.0)),
        FEWEST_FRAMES);
    if (self.coded_count > 0)
        plan_probe(&self);
    return self;
}

void calibration_update(Calibration *calibration, uint64_t frames, uint64_t errors) {
    for (LayerCalibration *layer = calibration->layers;
         layer < calibration->layers + calibration->layer_count; layer++) {
        for (size_t i = 0; i < CALIBRATION_POINTS && layer->deviation_db > 0.0; i++) {
            const double fer =
                OUTLIERS + (1.0 - 2.0 * OUTLIERS) * fer_at(layer, layer->extra_db, i);
            layer->log_odds[i] +=
                (double)layer->errors * log(fer) + (double)(frames - layer->errors) * log1p(-fer);
        }
    }
    const size_t probes = calibration->affordable < FEW_FRAMES ? PROBES_OF_LONG_CODES : PROBES;
    const size_t trials = calibration->trials += !calibration->is_bisecting;
    calibration->is_bisecting = false;
    if (trials < probes)
        calibration->is_bisecting =
            plan_probe(calibration) && calibration->bisections++ < MOST_BISECTIONS;
    else if (trials == probes)
        plan_check(calibration, false);
    else if (errors >= calibration->enough_errors)
        plan_check(calibration, true);
    else
        calibration->frames = 0;
}
