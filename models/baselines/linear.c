/* The two linear equalisers. The MMSE one is a stage of the paper's receiver with all the power in
 * one symbol. Zero forcing leaves the least ISI, whatever that does to the noise: it is the same
 * filter designed for a signal far stronger than there is, which keeps it finite on a null. */
#include "models/baselines/single_carrier.h"
#include "models/dsp/units.h"

#include <stdio.h>

static const double ZERO_FORCING_SNR = 1e10;

static Status design_zero_forcing(const BaselineRequest *request, BaselineDesign *design) {
    double noise_gain = 1.0;
    const Status status = single_carrier_design_linear(
        request, ZERO_FORCING_SNR * request->spec.channel->noise_variance, design, &noise_gain);
    if (isfinite(to_db(noise_gain)))
        snprintf(design->note, sizeof design->note, "noise %+.1f dB", to_db(noise_gain));
    return status;
}

static Status design_mmse(const BaselineRequest *request, BaselineDesign *design) {
    return single_carrier_design_linear(request, 1.0, design, &(double){0.0});
}

static double operations(const Channel *channel, double length, SignificantTaps taps,
                         unsigned bits) {
    (void)bits;
    (void)taps;
    return filter_operations(channel, length);
}

const Baseline ZERO_FORCING = {.design = design_zero_forcing,
                               .receive = single_carrier_receive_linear,
                               .operations = operations};
const Baseline LINEAR_MMSE = {
    .design = design_mmse, .receive = single_carrier_receive_linear, .operations = operations};
