#include "models/channel/gain_curve.h"

#include <gsl/gsl_chebyshev.h>
#include <math.h>
#include <stdlib.h>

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
