#include "models/baselines/single_carrier.h"

#include "models/dsp/units.h"
#include "models/equaliser/dfe.h"
#include "models/rates/layer_rate.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of a filter that misses the symbol altogether. */
static const double LEAST_SINR = 1e-20;

/* With more levels the rate is that in Gaussian noise. The variance of the symbols' log SINR
 * becomes that of the SINR at which BPSK has the bits' rate, through the slope between the two. */
static BitChannel ask_bit_channel(unsigned bits, AskChannel channel, BitChannel binary) {
    if (bits == 1 && !channel.is_modulo)
        return binary;
    const BitRates rates = ask_bit_rates(bits, channel);
    channel.sinr *= exp(-0.1);
    const double lower = sinr_for_rate(ask_bit_rates(bits, channel).sum / bits);
    const double slope = lower > 0.0 ? log(sinr_for_rate(rates.sum / bits) / lower) / 0.1 : 1.0;
    return (BitChannel){
        rates.sum / bits, rates.sum / bits, binary.excess_variance * bits * slope * slope,
        binary.non_gaussianity +
            non_gaussianity_of_mixture(rates.sum / bits, rates.sum_of_squares / bits)};
}

static unsigned best_coded_bits(const RateRequest *code, AskChannel channel, BitChannel binary) {
    unsigned best = 1;
    double most = 0.0;
    for (unsigned bits = 1; bits <= MOST_ASK_BITS && bits <= shannon_rate(channel.sinr) + 2.0;
         bits++) {
        const double delivered = baseline_deliverable_bits(
            code, ask_bit_channel(bits, channel, binary), bits * code->block);
        best = delivered > most ? bits : best;
        most = fmax(most, delivered);
    }
    return best;
}

/* A precoder cannot wrap round a circular block, so each block ends in a guard for it. An endless
 * stream would need none, and so it is not charged. */
static BlockLayout layout_for(const BaselineRequest *request, const Baseline *baseline) {
    const Channel *channel = request->spec.channel;
    const size_t guard = baseline->is_precoded ? channel->taps->length - 1 : 0;
    BlockLayout layout = channel->kind->layout(channel, request->spec.length + guard, 0);
    if (request->code != NULL)
        layout.blocks = (request->code->block - 1) / (2 * (layout.block_length - guard)) + 1;
    layout.guard = guard;
    return layout;
}

/* Lays out the slots for this SINR. `binary` is what a code would see if the symbols had two
 * levels; it is read only with a real code. The details get room for `spectra` DFTs of a block, and
 * `extra` floats after them. */
static Status prepare(const BaselineRequest *request, double sinr, BitChannel binary,
                      size_t spectra, size_t extra, BaselineDesign *design) {
    const AskChannel channel = {sinr, design->baseline->is_precoded};
    design->layout = layout_for(request, design->baseline);
    const size_t floats = layout_floats(design->layout);
    const size_t slots =
        request->code != NULL ? request->code->block : floats - 2 * design->layout.guard;
    design->sinr = design->highest_sinr = sinr;
    design->bits = request->bits > 0       ? request->bits
                   : request->code != NULL ? best_coded_bits(request->code, channel, binary)
                                           : ask_best_bits(channel);
    if (request->code != NULL)
        design->bit_channel = ask_bit_channel(design->bits, channel, binary);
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
    Status status = block_filter_open(&filter, &request->spec,
                                      layout_for(request, design->baseline).block_length);
    Lmmse *lmmse = filter.lmmse;
    if (status == STATUS_OK)
        status = lmmse_design(lmmse, power);
    if (status == STATUS_OK)
        status = prepare(request, lmmse_sinr(lmmse, 1.0, 0.0),
                         request->code != NULL ? bit_channel_of_layer(lmmse, &(double){1.0}, 1)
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

static void put(float *signal, size_t index, double complex value) {
    signal[2 * index] = (float)creal(value);
    signal[2 * index + 1] = (float)cimag(value);
}

static Status transform_dfe(const DfeFilter *forward, BaselineDesign *design) {
    const size_t block = design->layout.block_length;
    const size_t lags = dfe_feedback_length(forward);
    const double bias = design->baseline->is_precoded ? forward->gain : 1.0;
    float *impulses = signal_new(4 * block);
    double *weights = calloc(2 * lags + 1, sizeof *weights);
    Dft dft;
    const bool good = dft_open(&dft, block) && impulses != NULL && weights != NULL;
    for (size_t i = 0; good && i < forward->length; i++)
        put(impulses, (block - forward->start - i) % block,
            bias * conj(dfe_forward_tap(forward, i)) / (forward->gain * (double)block));
    for (size_t lag = 1; good && lag <= lags; lag++) {
        const double complex weight = bias * dfe_feedback_tap(forward, lag);
        put(single_carrier_feedback_taps(design), lag - 1, weight);
        put(impulses, block + lag, weight / (double)block);
        weights[lag - 1] = creal(weight);
        weights[lags + lag - 1] = cimag(weight);
    }
    for (size_t at = 0; good && at <= 2 * block; at += 2 * block)
        dft_to_frequency(&dft, impulses + at, (float *)design->details + at);
    if (good)
        design->taps = significant_taps(weights, lags, 1.0 / design->sinr);
    dft_close(&dft);
    free(impulses);
    free(weights);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}

/* The MMSE-DFE leaves white noise, so a code meets no excess variance behind it. */
Status single_carrier_design_dfe(const BaselineRequest *request, size_t extra,
                                 BaselineDesign *design) {
    const Channel *channel = request->spec.channel;
    DfeFilter forward;
    Status status = dfe_design(channel, request->spec.length, &forward);
    if (status == STATUS_OK)
        status = prepare(request, forward.gain / (1.0 - forward.gain), (BitChannel){.rate = 0.0}, 2,
                         2 * channel->taps->length + extra, design);
    if (status == STATUS_OK)
        status = transform_dfe(&forward, design);
    design->length = (double)forward.length;
    free(forward.values);
    return status;
}

double single_carrier_dfe_operations(const Channel *channel, double length, SignificantTaps taps,
                                     unsigned bits) {
    (void)bits;
    return filter_operations(channel, length) + direct_operations(channel, taps.count);
}

void single_carrier_receive_linear(BaselineWorkspace *workspace) {
    single_carrier_filter(workspace, workspace->design->details,
                          workspace->modem.channel_state.received, workspace->estimates);
}
