/* q(S) is a sum of terms w / (S lambda + sigma^2), so its poles and zeros all lie at
 * S <= -sigma^2 / max lambda. In x = ln(S + sigma^2 / max lambda), ln q is therefore analytic
 * within pi of the real axis, and its Chebyshev series converges at a rate known beforehand. */
#include "models/equaliser/gain_curve.h"

#include "models/channel/capacity.h"
#include "models/equaliser/lmmse.h"

#include <gsl/gsl_chebyshev.h>
#include <math.h>
#include <stdlib.h>

static const double ACCURACY = 1e-10;
static const double SMALLEST_GAIN = 1e-200;

struct GainCurve {
    double offset;
    gsl_cheb_series *log_gain;
};

/* Exactly one of `lmmse` and `spectrum` is set. */
typedef struct {
    const Link *link;
    Lmmse *lmmse;
    const Spectrum *spectrum;
    const Cancel *cancel;
    double offset;
    Status status;
} Source;

static double sample_log_gain(double x, void *context) {
    Source *source = context;
    const double undecoded_power = fmax(0.0, exp(x) - source->offset);
    if (source->status == STATUS_OK && cancel_requested(source->cancel))
        source->status = STATUS_CANCELLED;
    if (source->status != STATUS_OK)
        return 0.0;
    if (source->lmmse == NULL)
        return log(
            capacity_endless_gain(source->spectrum, source->link->noise_variance, undecoded_power));
    source->status = lmmse_design(source->lmmse, undecoded_power);
    return log(fmax(source->lmmse->gain, SMALLEST_GAIN));
}

static Status fit(Source *source, GainCurve **curve) {
    source->offset = source->link->noise_variance / channel_gain_bound(source->link->channel);
    const double low = log(source->offset);
    const double high = log(source->offset + 1.0);
    const double decay_per_term = asinh(2.0 * M_PI / (high - low));

    GainCurve *self = malloc(sizeof *self);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    self->offset = source->offset;
    self->log_gain = gsl_cheb_alloc((size_t)(-log(ACCURACY) / decay_per_term) + 2);
    const gsl_function function = {.function = sample_log_gain, .params = source};
    if (self->log_gain == NULL)
        source->status = STATUS_NO_MEMORY;
    else
        gsl_cheb_init(self->log_gain, &function, low, high);

    if (source->status == STATUS_OK)
        *curve = self;
    else
        gain_curve_destroy(self);
    return source->status;
}

Status gain_curve_create(const Link *link, const Cancel *cancel, GainCurve **curve) {
    *curve = NULL;
    Source source = {.link = link, .cancel = cancel};
    Status status = lmmse_create(link, &source.lmmse);
    if (status == STATUS_OK)
        status = fit(&source, curve);
    lmmse_destroy(source.lmmse);
    return status;
}

Status gain_curve_create_endless(const Link *link, const Spectrum *spectrum, const Cancel *cancel,
                                 GainCurve **curve) {
    *curve = NULL;
    if (!link_is_valid(link) || spectrum == NULL)
        return STATUS_INVALID;
    Source source = {.link = link, .spectrum = spectrum, .cancel = cancel};
    return fit(&source, curve);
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
