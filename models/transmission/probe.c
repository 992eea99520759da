#include "models/transmission/probe.h"

#include "models/receiver/canceller.h"
#include "models/receiver/tracker.h"

#include <math.h>

/* A decider that gives the sent bits, and looks on from stage `first`. */
typedef struct {
    Decider decider;
    Transmission *transmission;
    size_t first;
    Probe *probe;
    size_t stride;
    double *errors, *sizes;
} Watch;

static const uint32_t *before_first(Decider *decider, size_t layer) {
    const Watch *watch = (const Watch *)decider;
    return layer < watch->first ? transmitter_bits(&watch->transmission->transmitter, layer) : NULL;
}

static const uint32_t *watch_tracker(Decider *decider, size_t layer, Llrs llrs) {
    (void)llrs;
    const Watch *watch = (const Watch *)decider;
    const Passage *passage = &watch->transmission->passage;
    const Planes belief = tracker_belief(watch->transmission->equaliser);
    const size_t guard = passage->span.guard;
    const size_t counted = passage->span.block_length - 2 * guard;
    for (size_t k = guard; k < guard + counted; k++) {
        const float real = passage->gains[2 * k] - belief.real[k];
        const float imaginary = passage->gains[2 * k + 1] - belief.imaginary[k];
        watch->errors[layer] += (double)(real * real + imaginary * imaginary) / (double)counted;
    }
    for (size_t i = 0; watch->sizes != NULL && i < TRACE_SAMPLES; i++) {
        const size_t k = guard + i * watch->stride;
        watch->sizes[i] = (double)hypotf(passage->gains[2 * k], passage->gains[2 * k + 1]);
        watch->sizes[(layer + 1) * TRACE_SAMPLES + i] =
            (double)hypotf(belief.real[k], belief.imaginary[k]);
    }
    return transmitter_bits(&watch->transmission->transmitter, layer);
}

Status probe_tracking(Transmission *transmission, size_t stride, const Cancel *cancel,
                      double *errors, double *sizes) {
    Watch watch = {{before_first, watch_tracker, transmission->transmitter.link->layers},
                   transmission,
                   0,
                   NULL,
                   stride,
                   errors,
                   sizes};
    return transmission_run(transmission, &watch.decider, cancel);
}

static double measure(const float *samples, size_t floats, double *trace) {
    double energy = 0.0;
    for (size_t i = 0; i < floats; i++)
        energy += (double)(samples[i] * samples[i]);
    for (size_t k = 0; trace != NULL && k < TRACE_SAMPLES; k++)
        trace[k] = (double)samples[2 * k];
    return energy;
}

static const uint32_t *watch_canceller(Decider *decider, size_t layer, Llrs llrs) {
    const Watch *watch = (const Watch *)decider;
    Transmission *transmission = watch->transmission;
    Probe *probe = watch->probe;
    const size_t floats = transmission->transmitter.floats;
    const uint32_t *bits = transmitter_bits(&transmission->transmitter, layer);
    const bool is_first = probe->samples == 0;
    probe->received_energy +=
        measure(transmission->passage.received, floats, is_first ? probe->received : NULL);
    probe->residual_energy += measure(canceller_residual(transmission->equaliser), floats,
                                      is_first ? probe->residual : NULL);

    const double bins_per_unit = HISTOGRAM_BINS / (probe->high - probe->low);
    for (size_t i = 0; i < floats; i++) {
        const double sign = (double)(bits[i / 32] >> (i % 32) & 1U) * 2.0 - 1.0;
        const double output = sign * (double)llrs.values[i];
        const double bin = (output - probe->low) * bins_per_unit;
        probe->errors += output <= 0.0;
        if (bin >= 0.0 && bin < HISTOGRAM_BINS)
            probe->counts[(size_t)bin]++;
    }
    probe->samples += floats;
    return bits;
}

Status probe_stage(Probe *probe, Transmission *transmission, const Cancel *cancel) {
    Watch watch = {.decider = {before_first, watch_canceller, probe->layer + 1},
                   .transmission = transmission,
                   .first = probe->layer,
                   .probe = probe};
    return transmission_run(transmission, &watch.decider, cancel);
}
