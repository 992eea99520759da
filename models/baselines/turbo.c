/* The soft-cancelling LMMSE equaliser of Tuechler, Singer and Koetter, in its time-invariant form.
 * It takes the symbols' means off what arrived, filters for the variance that is left, and gives
 * each symbol its own mean back. Its first pass knows nothing, and so is the linear MMSE one. */
#include "models/baselines/single_carrier.h"

#include <string.h>

static Status design(const BaselineRequest *request, BaselineDesign *design) {
    const Channel *channel = request->spec.channel;
    design->taps =
        significant_taps(channel->taps->values, channel->taps->length, channel->noise_variance);
    return single_carrier_design_linear(request, 1.0, design, &(double){0.0});
}

static Status refine(BaselineWorkspace *workspace, const float *means, double variance) {
    const ChannelState *channel_state = &workspace->modem.channel_state;
    const size_t floats = layout_floats(channel_state->layout);
    float *residual = workspace->scratch[0];
    Lmmse *lmmse = workspace->filter.lmmse;
    const Status status = lmmse_design(lmmse, variance);
    if (status != STATUS_OK || !(lmmse->gain > 0.0))
        return status;

    single_carrier_filter(workspace, channel_state->gains,
                          memcpy(workspace->estimates, means, floats * sizeof(float)), residual);
    for (size_t i = 0; i < floats; i++)
        residual[i] =
            channel_state->received[i] - residual[i] / (float)channel_state->layout.block_length;
    block_filter_transform(&workspace->filter, lmmse->gain);
    single_carrier_filter(workspace, workspace->filter.spectrum, residual, workspace->estimates);
    kernels_get(0)->add_scaled(means, 1.0F, floats, workspace->estimates);

    const float noise =
        (float)(lmmse_disturbance(lmmse, variance, 0.0) / (lmmse->gain * lmmse->gain));
    for (size_t i = 0; i < floats; i++)
        workspace->variances[i] = noise;
    workspace->modem.sinr = 1.0 / (double)noise;
    return STATUS_OK;
}

static double operations(const Channel *channel, double length, SignificantTaps taps) {
    return canceller_operations(channel, 1.0, length, 1.0, taps);
}

const Baseline TURBO = {.design = design,
                        .receive = single_carrier_receive_linear,
                        .refine = refine,
                        .operations = operations};
