/* The unbiased MMSE decision-feedback equaliser. Its estimates are those with the sent symbols fed
 * back. A wrong decision adds its error to the next ones, which gives what real decisions see. */
#include "models/baselines/single_carrier.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static Status design(const BaselineRequest *request, BaselineDesign *design) {
    snprintf(design->note, sizeof design->note, "ideal feedback");
    return single_carrier_design_dfe(request, 0, design);
}

/* Each block starts from the right symbols, as a packet would after its preamble. */
static void decide(const BaselineDesign *design, const float *sent, float *seen) {
    const size_t length = design->layout.block_length;
    const size_t memory = design->spec.channel->taps->length - 1;
    const float unit = (float)ask_unit(design->bits);
    for (size_t k = 0; k < length; k++) {
        const float real = sent[2 * k] - ask_slice(design->bits, unit, seen[2 * k]);
        const float imaginary = sent[2 * k + 1] - ask_slice(design->bits, unit, seen[2 * k + 1]);
        const float *weight = single_carrier_feedback_taps(design);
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
    single_carrier_filter(workspace,
                          (const float *)design->details + 2 * design->layout.block_length,
                          workspace->symbols, seen);
    kernels_get(0)->add_scaled(seen, -1.0F, floats, workspace->estimates);
    workspace->decided_from = memcpy(seen, workspace->estimates, floats * sizeof(float));
    for (size_t at = 0; at < floats; at += 2 * design->layout.block_length)
        decide(design, workspace->symbols + at, seen + at);
}

const Baseline DECISION_FEEDBACK = {.design = design,
                                    .receive = receive_with_feedback,
                                    .operations = single_carrier_dfe_operations,
                                    .needs_sent_symbols = true};
