/* OFDM. The cyclic prefix is sent at full power and carries nothing. A real signal has a Hermitian
 * spectrum, as in DMT, and uses only the real part of the samples.
 *
 * A transmission is one circular block. Where the prefix does not cover the channel, its symbols
 * are followed by others that carry nothing. Those wrap round, so that every counted symbol has
 * neighbours to be disturbed by. */
#include "models/baselines/ofdm_plan.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What each carrier is multiplied by in the transmitter, and in the receiver. */
typedef struct {
    float amplitude, equaliser_real, equaliser_imaginary;
} Factors;

typedef struct {
    size_t prefix, offset;
    size_t symbols, neighbours;
    size_t slots;     /* of the counted symbols */
    Factors *factors; /* a carrier */
    uint32_t *places; /* for each slot, its float among the carriers of all symbols */
} Details;

static bool is_real(const BaselineDesign *design) {
    return design->spec.channel->dimensions < 2.0;
}

/* The real dimensions that carrier k has to itself. */
static size_t parts_of(const BaselineDesign *design, size_t k) {
    const size_t half = design->carriers / 2;
    return !is_real(design) ? 2 : k == 0 || k == half ? 1 : k < half ? 2 : 0;
}

static void set_factors(const OfdmPlan *plan, BaselineDesign *design, Details *ofdm) {
    const double size = (double)plan->size;
    double energy = 0.0;
    double used = 0.0;
    for (size_t k = 0; k < plan->size; k++) {
        const Carrier *carrier = &plan->carriers[k];
        const bool is_mirrored = is_real(design) && parts_of(design, k) == 2;
        const double amplitude = sqrt(carrier->power / size / (is_mirrored ? 2.0 : 1.0));
        if (carrier->bits == 0)
            continue;
        const double complex equaliser = 1.0 / (carrier->gain * amplitude * size);
        ofdm->factors[k] =
            (Factors){(float)amplitude, (float)creal(equaliser), (float)cimag(equaliser)};
        design->highest_sinr = fmax(design->highest_sinr, carrier->sinr);
        energy += carrier->power * creal(carrier->gain * conj(carrier->gain)) / carrier->noise;
        used++;
    }
    if (design->spec.channel->waterfilling && used > 0.0)
        design->symbol_snr = energy / used;
}

static void assign_slots(const OfdmPlan *plan, BaselineDesign *design, Details *ofdm) {
    size_t slot = 0;
    design->bits = 1;
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const size_t first = slot;
        for (size_t k = 0; k < plan->size; k++) {
            const size_t parts = plan->carriers[k].bits == bits ? parts_of(design, k) : 0;
            for (size_t i = 0; i < parts * plan->symbols; i++, slot++) {
                ofdm->places[slot] = (uint32_t)(2 * (i / parts * plan->size + k) + i % parts);
                design->variances[slot] = (float)(1.0 / plan->carriers[k].sinr);
            }
        }
        design->groups[bits - 1] = (SlotGroup){first, slot - first};
        design->bits = slot > first ? bits : design->bits;
    }
    ofdm->slots = slot;
}

static Status follow_plan(const OfdmPlan *plan, BaselineDesign *design) {
    const Channel *channel = design->spec.channel;
    const size_t memory = channel->taps->length - 1;
    const size_t length = plan->size + plan->prefix;
    const size_t neighbours = memory > plan->prefix ? (memory + length - 1) / length : 0;
    /* The block is circular, so the noise at its two ends would otherwise be correlated. */
    const size_t samples = (plan->symbols + neighbours) * length + channel_noise_memory(channel);
    design->layout =
        (BlockLayout){.blocks = 1, .block_length = 8 * fft_size_at_least(samples / 8 + 1)};
    design->carriers = plan->size;
    design->length = (double)plan->size;
    design->taps = (SignificantTaps){(double)plan->prefix + 1.0, (double)plan->prefix + 1.0};
    design->dimensions = channel->dimensions * (double)(plan->symbols * length);
    design->bit_channel = plan->bit_channel;
    snprintf(design->note, sizeof design->note, "size %zu+%zu", plan->size, plan->prefix);

    const size_t floats = layout_floats(design->layout);
    Details *ofdm = design->details =
        calloc(1, sizeof *ofdm + plan->size * sizeof(Factors) + floats * sizeof(uint32_t));
    design->variances = signal_new(floats);
    if (ofdm == NULL || design->variances == NULL)
        return STATUS_NO_MEMORY;
    Factors *factors = (Factors *)(ofdm + 1);
    *ofdm = (Details){plan->prefix,
                      plan->offset,
                      plan->symbols,
                      neighbours,
                      0,
                      factors,
                      (uint32_t *)(factors + plan->size)};
    set_factors(plan, design, ofdm);
    assign_slots(plan, design, ofdm);
    return STATUS_OK;
}

static Status design(const BaselineRequest *request, BaselineDesign *design) {
    OfdmPlan plan;
    design->transmitter_knows_channel = request->bits == 0 || request->spec.channel->waterfilling;
    BaselineRequest physical = *request;
    design->spec.channel = physical.spec.channel = channel_physical(request->spec.channel);
    Status status = ofdm_plan(&physical, &plan);
    if (status == STATUS_OK)
        status = follow_plan(&plan, design);
    free(plan.carriers);
    return status;
}

/* Scales one symbol's carriers, and gives a real signal its mirror image. */
static void load_carriers(const BaselineDesign *design, const float *values, float *spectrum) {
    const Details *ofdm = design->details;
    for (size_t k = 0; k < design->carriers; k++) {
        const size_t parts = parts_of(design, k);
        const size_t source = parts > 0 ? k : design->carriers - k;
        const float amplitude = ofdm->factors[source].amplitude;
        spectrum[2 * k] = amplitude * values[2 * source];
        spectrum[2 * k + 1] = (parts == 2   ? amplitude
                               : parts == 0 ? -amplitude
                                            : 0.0F) *
                              values[2 * source + 1];
    }
}

static void send(BaselineWorkspace *workspace, float *signal) {
    const BaselineDesign *design = workspace->design;
    const Details *ofdm = design->details;
    const size_t size = 2 * design->carriers; /* these count floats */
    const size_t prefix = 2 * ofdm->prefix;
    const size_t floats = layout_floats(design->layout);
    float *values = memset(workspace->estimates, 0, ofdm->symbols * size * sizeof(float));
    for (size_t slot = 0; slot < ofdm->slots; slot++)
        values[ofdm->places[slot]] = workspace->symbols[slot];
    memcpy(values + ofdm->symbols * size, workspace->symbols + ofdm->slots,
           ofdm->neighbours * size * sizeof(float));

    const size_t prefix_start = size > 0 ? (size - prefix % size) % size : 0;
    size_t end = 0;
    for (size_t symbol = 0; symbol < ofdm->symbols + ofdm->neighbours; symbol++) {
        load_carriers(design, values + symbol * size, workspace->scratch[1]);
        dft_to_time(&workspace->dft, workspace->scratch[1], workspace->scratch[2]);
        for (size_t i = 0, from = prefix_start; i < prefix + size; i++, from++) {
            from = from < size ? from : 0;
            signal[end++] = workspace->scratch[2][from];
        }
    }
    /* The samples that the late taps bring into the first symbol come last in the block. */
    const size_t before = 2 * (design->spec.channel->taps->length - 1 - ofdm->offset) - prefix;
    memset(signal + end, 0, (floats - end) * sizeof(float));
    memmove(signal + floats - before, signal + end - before, before * sizeof(float));
}

static void receive_carriers(BaselineWorkspace *workspace) {
    const BaselineDesign *design = workspace->design;
    const Details *ofdm = design->details;
    const size_t size = 2 * design->carriers;
    float *values = workspace->scratch[0];
    float *samples = workspace->scratch[1];
    const float *spectrum = workspace->scratch[2];
    for (size_t symbol = 0; symbol < ofdm->symbols; symbol++, values += size) {
        memcpy(samples,
               workspace->modem.channel_state.received + symbol * size +
                   2 * ((symbol + 1) * ofdm->prefix + ofdm->offset),
               size * sizeof(float));
        for (size_t i = 1; is_real(design) && i < size; i += 2)
            samples[i] = 0.0F;
        dft_to_frequency(&workspace->dft, samples, workspace->scratch[2]);
        for (size_t i = 0; i < size; i += 2) {
            const Factors *factors = &ofdm->factors[i / 2];
            values[i] = spectrum[i] * factors->equaliser_real -
                        spectrum[i + 1] * factors->equaliser_imaginary;
            values[i + 1] = spectrum[i + 1] * factors->equaliser_real +
                            spectrum[i] * factors->equaliser_imaginary;
        }
    }
    for (size_t slot = 0; slot < ofdm->slots; slot++)
        workspace->estimates[slot] = workspace->scratch[0][ofdm->places[slot]];
}

static double operations(const Channel *channel, double length, SignificantTaps taps,
                         unsigned bits) {
    (void)bits;
    return ofdm_operations(channel, length, fmax(taps.extent - 1.0, 0.0));
}

const Baseline OFDM = {.design = design,
                       .send = send,
                       .receive = receive_carriers,
                       .operations = operations,
                       .needs_no_whitening = true};
