/* q(S) is a sum of terms w / (S lambda + sigma^2), so its poles and zeros all lie at
 * S <= -sigma^2 / max lambda. In x = ln(S + sigma^2 / max lambda), ln q is therefore analytic
 * within pi of the real axis, and its Chebyshev series converges at a rate known beforehand. */
#include "models/channel/gain_curve.h"

#include <gsl/gsl_chebyshev.h>
#include <math.h>
#include <stdlib.h>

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
} Source;

static double sample_log_gain(double x, void *context) {
    Source *source = context;
    double gain = 1.0;
    if (source->status == STATUS_OK)
        source->status = source->sample(source->context, fmax(0.0, exp(x) - source->offset), &gain);
    return log(fmax(gain, SMALLEST_GAIN));
}

Status gain_curve_fit(const Taps *taps, double noise_variance, GainSampler sample, void *context,
                      GainCurve **curve) {
    Source source = {sample, context, noise_variance / taps_gain_bound(taps), STATUS_OK};
    const double low = log(source.offset);
    const double high = log(source.offset + 1.0);
    *curve = NULL;
    const double decay_per_term = asinh(2.0 * M_PI / (high - low));

    GainCurve *self = malloc(sizeof *self);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    self->offset = source.offset;
    self->log_gain = gsl_cheb_alloc((size_t)(-log(ACCURACY) / decay_per_term) + 2);
    const gsl_function function = {.function = sample_log_gain, .params = &source};
    if (self->log_gain == NULL)
        source.status = STATUS_NO_MEMORY;
    else
        gsl_cheb_init(self->log_gain, &function, low, high);

    if (source.status == STATUS_OK)
        *curve = self;
    else
        gain_curve_destroy(self);
    return source.status;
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
