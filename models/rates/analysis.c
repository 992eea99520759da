#include "models/rates/analysis.h"

#include "models/rates/layer_rate.h"

#include <float.h>
#include <math.h>

Status analyse_layers(const FilterSpec *spec, const double *powers, size_t layers,
                      const StopFlag *stop, LayerAnalysis *analysis, BitChannel *bit_channels) {
    Lmmse *lmmse = NULL;
    Status status = lmmse_create(spec, &lmmse);
    double later_power = 0.0;
    for (size_t m = layers; m-- > 0 && status == STATUS_OK;) {
        const double undecoded = later_power + powers[m];
        status = stop_requested(stop) ? STATUS_CANCELLED : lmmse_design(lmmse, undecoded);
        if (status != STATUS_OK)
            break;
        const double sinr = lmmse_sinr(lmmse, powers[m], later_power);
        if (bit_channels != NULL)
            bit_channels[m] = bit_channel_of_layer(lmmse, powers + m, layers - m);
        const double exact =
            bit_channels != NULL ? bit_channels[m].rate : rate_exact(lmmse, powers + m, layers - m);
        analysis[m] = (LayerAnalysis){.undecoded_power = undecoded,
                                      .gain = lmmse->gain,
                                      .sinr = sinr,
                                      .exact = spec->channel->dimensions * exact,
                                      .gaussian = spec->channel->dimensions * rate_gaussian(sinr)};
        later_power = undecoded;
    }
    lmmse_destroy(lmmse);
    return status;
}

double analyse_filter_loss(const Channel *channel, const double *powers,
                           const LayerAnalysis *analysis, size_t layers) {
    double sum = 0.0;
    for (size_t m = 0; m < layers; m++) {
        const double alpha =
            powers[m] * gain_curve_at(channel->infinite_length, analysis[m].undecoded_power);
        sum += channel->dimensions * rate_gaussian(alpha / fmax(1.0 - alpha, DBL_EPSILON)) -
               analysis[m].gaussian;
    }
    return fmax(sum, 0.0);
}
