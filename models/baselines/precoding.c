/* Tomlinson-Harashima precoding. The MMSE-DFE's feedback filter moves to the transmitter, where the
 * earlier symbols are known for certain, so it can be used with real codes. A modulo at both ends
 * keeps the power bounded:
 *
 *     x(k) = (a(k) + d(k) - sum over l of b(l) x(k - l)) mod W,     estimate = (u^H y - d(k)) mod
 * W.
 *
 * The dither d, which both ends know, makes x uniform over the interval W, and that has unit power.
 * The receiver keeps the MMSE bias, so its noise has the variance 1 / (1 + SINR). */
#include "models/baselines/single_carrier.h"

#include <math.h>
#include <string.h>

static const float INTERVAL = 3.4641016F; /* W, the root of 12 */

enum { DITHER_FLOATS = 2048 }; /* after which it repeats */

static float wrap(float value) {
    return value - INTERVAL * floorf(value / INTERVAL + 0.5F);
}

/* After the feedback taps come the same taps times j, and then the dither. */
static float *turned_taps(const BaselineDesign *design) {
    return single_carrier_feedback_taps(design) + 2 * design->spec.channel->taps->length;
}

static float *dither_of(const BaselineDesign *design) {
    return turned_taps(design) + 2 * design->spec.channel->taps->length;
}

/* The slots hold ASK of unit power, whose levels repeat at a larger distance than W. */
static Status design(const BaselineRequest *request, BaselineDesign *design) {
    const size_t taps = request->spec.channel->taps->length;
    const Status status = single_carrier_design_dfe(request, 2 * taps + DITHER_FLOATS, design);
    if (status != STATUS_OK)
        return status;
    design->transmitter_knows_channel = true;
    design->modulus = (float)ldexp(2.0 * ask_unit(design->bits), (int)design->bits);
    const double scale = (double)(design->modulus / INTERVAL);
    for (size_t i = 0; i < layout_floats(design->layout); i++)
        design->variances[i] = (float)(scale * scale / (1.0 + design->sinr));
    const float *feedback = single_carrier_feedback_taps(design);
    for (size_t i = 0; i < 2 * taps; i++)
        turned_taps(design)[i] = i % 2 == 0 ? -feedback[i + 1] : feedback[i - 1];
    Random random = random_start(0, 0);
    for (size_t i = 0; i < DITHER_FLOATS; i++)
        dither_of(design)[i] = INTERVAL * ((float)random_uniform(&random) - 0.5F);
    return STATUS_OK;
}

/* Adds what a sent sample puts into the next ones. */
static void add_echoes(const BaselineDesign *design, const float *sample, float *restrict echoes) {
    const float *restrict taps = single_carrier_feedback_taps(design);
    const float *restrict turned = turned_taps(design);
    const float real = sample[0];
    const float imaginary = sample[1];
    for (size_t i = 0; i < 2 * design->layout.guard; i++)
        echoes[i] += real * taps[i] + imaginary * turned[i];
}

/* The guard at a block's end is dither alone. It comes before the block's start, so it is sent
 * first. */
static void send(BaselineWorkspace *workspace, float *signal) {
    const BaselineDesign *design = workspace->design;
    const size_t block = 2 * design->layout.block_length;
    const size_t guard = 2 * design->layout.guard;
    const float *dither = dither_of(design);
    const float *symbol = workspace->symbols;
    const float scale = INTERVAL / design->modulus;
    for (size_t number = 0; number < design->layout.blocks; number++, signal += block) {
        float *echoes = memset(workspace->scratch[1], 0, (block + guard) * sizeof(float));
        for (size_t turn = 0; turn < block; turn += 2) {
            const size_t at = (turn + block - guard) % block;
            for (size_t i = 0; i < 2; i++)
                signal[at + i] =
                    wrap(dither[(at + i) % DITHER_FLOATS] +
                         (turn >= guard ? scale * *symbol++ - echoes[turn + i] : 0.0F));
            add_echoes(design, signal + at, echoes + turn + 2);
        }
    }
}

static void receive_modulo(BaselineWorkspace *workspace) {
    const BaselineDesign *design = workspace->design;
    const size_t block = 2 * design->layout.block_length;
    const float *dither = dither_of(design);
    const float scale = design->modulus / INTERVAL;
    float *estimates = workspace->estimates;
    single_carrier_receive_linear(workspace);
    for (size_t start = 0, slot = 0; start < layout_floats(design->layout); start += block)
        for (size_t i = 0; i + 2 * design->layout.guard < block; i++)
            estimates[slot++] = scale * wrap(estimates[start + i] - dither[i % DITHER_FLOATS]);
}

const Baseline PRECODING = {.design = design,
                            .send = send,
                            .receive = receive_modulo,
                            .operations = single_carrier_dfe_operations,
                            .is_precoded = true};
