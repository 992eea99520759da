#include "models/baselines/single_carrier.h"

#include "models/dsp/units.h"
#include "models/rates/layer_rate.h"

#include <math.h>
#include <string.h>

/* Of a filter that misses the symbol altogether. */
static const double LEAST_SINR = 1e-20;

/* With more levels the rate is that in Gaussian noise. The variance of the symbols' log SINR
 * becomes that of the SINR at which BPSK has the bits' rate, through the slope between the two. */
static BitChannel ask_bit_channel(unsigned bits, double sinr, BitChannel binary) {
    if (bits == 1)
        return binary;
    const BitRates rates = ask_bit_rates(bits, sinr);
    const double lower = sinr_for_rate(ask_bit_rates(bits, sinr * exp(-0.1)).sum / bits);
    const double slope = lower > 0.0 ? log(sinr_for_rate(rates.sum / bits) / lower) / 0.1 : 1.0;
    return (BitChannel){
        rates.sum / bits, rates.sum / bits, binary.excess_variance * bits * slope * slope,
        binary.non_gaussianity +
            non_gaussianity_of_mixture(rates.sum / bits, rates.sum_of_squares / bits)};
}

static unsigned best_coded_bits(const RateRequest *code, double sinr, BitChannel binary) {
    unsigned best = 1;
    double most = 0.0;
    for (unsigned bits = 1; bits <= MOST_ASK_BITS && bits <= shannon_rate(sinr) + 2.0; bits++) {
        const double delivered = baseline_deliverable_bits(
            code, ask_bit_channel(bits, sinr, binary), bits * code->block);
        best = delivered > most ? bits : best;
        most = fmax(most, delivered);
    }
    return best;
}

static BlockLayout layout_for(const BaselineRequest *request) {
    const Channel *channel = request->spec.channel;
    return channel->kind->layout(channel, request->spec.length,
                                 request->code != NULL ? (request->code->block + 1) / 2 : 0);
}

Status single_carrier_prepare(const BaselineRequest *request, double sinr, BitChannel binary,
                              size_t spectra, size_t extra, BaselineDesign *design) {
    design->layout = layout_for(request);
    const size_t floats = layout_floats(design->layout);
    const size_t slots = request->code != NULL ? request->code->block : floats;
    design->sinr = design->highest_sinr = sinr;
    design->bits = request->bits > 0       ? request->bits
                   : request->code != NULL ? best_coded_bits(request->code, sinr, binary)
                                           : ask_best_bits(sinr);
    if (request->code != NULL)
        design->bit_channel = ask_bit_channel(design->bits, sinr, binary);
    design->groups[design->bits - 1] = (SlotGroup){0, slots};
    design->dimensions = (double)slots;
    design->length = (double)request->spec.length;
    design->variances = signal_new(floats);
    design->details = signal_new(spectra * 2 * design->layout.block_length + extra);
    for (size_t i = 0; design->variances != NULL && i < floats; i++)
        design->variances[i] = (float)(1.0 / fmax(sinr, LEAST_SINR));
    return design->variances != NULL && design->details != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

void single_carrier_filter(BaselineWorkspace *workspace, const float *spectrum, float *input,
                           float *output) {
    const ChannelState *channel_state = &workspace->modem.channel_state;
    const size_t block = 2 * channel_state->layout.block_length;
    for (size_t at = 0; at < layout_floats(channel_state->layout); at += block) {
        dft_to_frequency(&channel_state->dft, input + at, channel_state->scratch);
        kernels_get(0)->multiply(spectrum, channel_state->scratch, block, workspace->scratch[2]);
        dft_to_time(&channel_state->dft, workspace->scratch[2], output + at);
    }
}

Status single_carrier_design_linear(const BaselineRequest *request, double power,
                                    BaselineDesign *design, double *noise_gain) {
    BlockFilter filter;
    Status status = block_filter_open(&filter, &request->spec, layout_for(request).block_length);
    Lmmse *lmmse = filter.lmmse;
    if (status == STATUS_OK)
        status = lmmse_design(lmmse, power);
    if (status == STATUS_OK)
        status = single_carrier_prepare(request, lmmse_sinr(lmmse, 1.0, 0.0),
                                        request->code != NULL
                                            ? bit_channel_of_layer(lmmse, &(double){1.0}, 1)
                                            : (BitChannel){.rate = 0.0},
                                        1, 0, design);
    if (status == STATUS_OK) {
        if (design->sinr > LEAST_SINR)
            block_filter_transform(&filter, lmmse->gain);
        memcpy(design->details, filter.spectrum, 2 * filter.block_length * sizeof(float));
        *noise_gain = lmmse->output_noise /
                      (request->spec.channel->noise_variance * lmmse->gain * lmmse->gain);
    }
    block_filter_close(&filter);
    return status;
}

void single_carrier_receive_linear(BaselineWorkspace *workspace) {
    single_carrier_filter(workspace, workspace->design->details,
                          workspace->modem.channel_state.received, workspace->estimates);
}
