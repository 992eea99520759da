/* The unbiased MMSE decision-feedback equaliser. Its estimates are those with the sent symbols fed
 * back. A wrong decision adds its error to the next ones, which gives what real decisions see. */
#include "models/baselines/single_carrier.h"
#include "models/equaliser/dfe.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The details are the DFTs of the two filters, and then the feedback taps from lag 1 on. */
static float *feedback_spectrum(const BaselineDesign *design) {
    return (float *)design->details + 2 * design->layout.block_length;
}

static float *feedback_taps(const BaselineDesign *design) {
    return (float *)design->details + 4 * design->layout.block_length;
}

static void put(float *signal, size_t index, double complex value) {
    signal[2 * index] = (float)creal(value);
    signal[2 * index + 1] = (float)cimag(value);
}

static Status lay_out(const DfeFilter *forward, BaselineDesign *design) {
    const size_t block = design->layout.block_length;
    const size_t lags = dfe_feedback_length(forward);
    float *impulses = signal_new(4 * block);
    double *weights = calloc(2 * lags + 1, sizeof *weights);
    Dft dft;
    const bool good = dft_open(&dft, block) && impulses != NULL && weights != NULL;
    for (size_t i = 0; good && i < forward->length; i++)
        put(impulses, (block - forward->start - i) % block,
            conj(dfe_forward_tap(forward, i)) / (forward->gain * (double)block));
    for (size_t lag = 1; good && lag <= lags; lag++) {
        const double complex weight = dfe_feedback_tap(forward, lag);
        put(feedback_taps(design), lag - 1, weight);
        put(impulses, block + lag, weight / (double)block);
        weights[lag - 1] = creal(weight);
        weights[lags + lag - 1] = cimag(weight);
    }
    if (good) {
        dft_to_frequency(&dft, impulses, design->details);
        dft_to_frequency(&dft, impulses + 2 * block, feedback_spectrum(design));
        design->taps = significant_taps(weights, lags, 1.0 / design->sinr);
    }
    dft_close(&dft);
    free(impulses);
    free(weights);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}

static Status design(const BaselineRequest *request, BaselineDesign *design) {
    const Channel *channel = request->spec.channel;
    DfeFilter forward;
    Status status = dfe_design(channel, request->spec.length, &forward);
    if (status == STATUS_OK)
        status =
            single_carrier_prepare(request, forward.gain / (1.0 - forward.gain),
                                   (BitChannel){.rate = 0.0}, 2, 2 * channel->taps->length, design);
    if (status == STATUS_OK)
        status = lay_out(&forward, design);
    design->length = (double)forward.length;
    snprintf(design->note, sizeof design->note, "fed the truth");
    free(forward.values);
    return status;
}

/* Each block starts from the right symbols, as a packet would after its preamble. */
static void decide(const BaselineDesign *design, const float *sent, float *seen) {
    const size_t length = design->layout.block_length;
    const size_t memory = design->spec.channel->taps->length - 1;
    const float unit = (float)ask_unit(design->bits);
    for (size_t k = 0; k < length; k++) {
        const float real = sent[2 * k] - ask_slice(design->bits, unit, seen[2 * k]);
        const float imaginary = sent[2 * k + 1] - ask_slice(design->bits, unit, seen[2 * k + 1]);
        const float *weight = feedback_taps(design);
        for (size_t next = k + 1;
             fabsf(real) + fabsf(imaginary) > unit && next < length && next <= k + memory;
             next++, weight += 2) {
            seen[2 * next] += weight[0] * real - weight[1] * imaginary;
            seen[2 * next + 1] += weight[0] * imaginary + weight[1] * real;
        }
    }
}

static void receive_with_feedback(BaselineWorkspace *workspace) {
    const BaselineDesign *design = workspace->design;
    const size_t floats = layout_floats(design->layout);
    float *seen = workspace->scratch[0];
    single_carrier_receive_linear(workspace);
    single_carrier_filter(workspace, feedback_spectrum(design), workspace->symbols, seen);
    kernels_get(0)->add_scaled(seen, -1.0F, floats, workspace->estimates);
    workspace->decided_from = memcpy(seen, workspace->estimates, floats * sizeof(float));
    for (size_t at = 0; at < floats; at += 2 * design->layout.block_length)
        decide(design, workspace->symbols + at, seen + at);
}

static double operations(const Channel *channel, double length, SignificantTaps taps) {
    return filter_operations(channel, length) + direct_operations(channel, taps.count);
}

const Baseline DECISION_FEEDBACK = {.design = design,
                                    .receive = receive_with_feedback,
                                    .operations = operations,
                                    .needs_sent_symbols = true};
