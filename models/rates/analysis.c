#include "models/rates/analysis.h"

#include "models/equaliser/gain_curve.h"
#include "models/rates/layer_rate.h"

#include <float.h>
#include <math.h>

double undecoded_power(const double *powers, size_t layers, size_t first) {
    double sum = 0.0;
    for (size_t m = layers; m-- > first;)
        sum += powers[m];
    return sum;
}

Status analyse_layers(const Link *link, const double *powers, size_t layers, const Cancel *cancel,
                      LayerAnalysis *analysis) {
    Lmmse *lmmse = NULL;
    Status status = lmmse_create(link, &lmmse);
    double later_power = 0.0;
    for (size_t m = layers; m-- > 0 && status == STATUS_OK;) {
        const double undecoded = later_power + powers[m];
        status = cancel_requested(cancel) ? STATUS_CANCELLED : lmmse_design(lmmse, undecoded);
        if (status != STATUS_OK)
            break;
        const double sinr = lmmse_sinr(lmmse, powers[m], later_power);
        analysis[m] = (LayerAnalysis){.undecoded_power = undecoded,
                                      .gain = lmmse->gain,
                                      .sinr = sinr,
                                      .exact = rate_exact(lmmse, powers + m, layers - m),
                                      .gaussian = rate_gaussian(sinr)};
        later_power = undecoded;
    }
    lmmse_destroy(lmmse);
    return status;
}

Status analyse_filter_loss(const Link *link, const Spectrum *spectrum, const double *powers,
                           const LayerAnalysis *analysis, size_t layers, const Cancel *cancel,
                           double *loss) {
    GainCurve *endless = NULL;
    const Status status = gain_curve_create_endless(link, spectrum, cancel, &endless);
    if (status != STATUS_OK)
        return status;
    double sum = 0.0;
    for (size_t m = 0; m < layers; m++) {
        const double alpha = powers[m] * gain_curve_at(endless, analysis[m].undecoded_power);
        sum += rate_gaussian(alpha / fmax(1.0 - alpha, DBL_EPSILON)) - analysis[m].gaussian;
    }
    gain_curve_destroy(endless);
    *loss = fmax(sum, 0.0);
    return STATUS_OK;
}
