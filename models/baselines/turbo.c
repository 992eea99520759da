/* Turbo equalisation: one code over Gray-labelled ASK, decoded in turn with the same
 * soft-cancelling equaliser that the layers' soft feedback has. Its first pass knows nothing, and
 * so is the linear MMSE equaliser. */
#include "models/baselines/single_carrier.h"

static Status design(const BaselineRequest *request, BaselineDesign *design) {
    const Channel *channel = request->spec.channel;
    design->taps =
        significant_taps(channel->taps->values, channel->taps->length, channel->noise_variance);
    return single_carrier_design_linear(request, 1.0, design, &(double){0.0});
}

static double operations(const Channel *channel, double length, SignificantTaps taps,
                         unsigned bits) {
    return soft_pass_operations(channel, length, taps, bits, bits);
}

const Baseline TURBO = {.design = design,
                        .receive = single_carrier_receive_linear,
                        .operations = operations,
                        .has_soft_feedback = true};
