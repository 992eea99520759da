#include "models/mlc/probe.h"

#include "models/mlc/tracker.h"
#include "models/mlc/transmission.h"

#include <math.h>

typedef struct {
    Decider decider;
    size_t first;
    StageSignals signals;
    StageObserver observe;
    void *context;
    bool wants_more;
} Probe;

static const uint32_t *known_bits(Decider *decider, size_t layer) {
    const Probe *probe = (const Probe *)decider;
    return layer < probe->first ? modem_bits(probe->signals.modem, layer) : NULL;
}

static Decision observe_stage(Decider *decider, size_t layer, Llrs llrs) {
    Probe *probe = (Probe *)decider;
    probe->signals.layer = layer;
    probe->signals.llrs = llrs;
    probe->wants_more = probe->observe(probe->context, &probe->signals);
    return (Decision){modem_bits(probe->signals.modem, layer), NULL};
}

Status probe_stages(const Link *link, size_t first, size_t count, uint64_t seed,
                    StageObserver observe, void *context, const StopFlag *stop) {
    Modem *modem = transmission_create(link, NULL, 0);
    Probe probe = {{known_bits, observe_stage, NULL, first + count},
                   first,
                   {.modem = modem},
                   observe,
                   context,
                   true};
    Status status = modem != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    for (; probe.wants_more && status == STATUS_OK; probe.signals.index++) {
        modem_draw(modem, seed, random_stream(STREAM_RATES, probe.signals.index));
        status = modem_run(modem, &probe.decider, stop);
    }
    modem_destroy(modem);
    return status;
}

static double energy_and_trace(const float *samples, size_t floats, double *trace) {
    double energy = 0.0;
    for (size_t i = 0; i < floats; i++)
        energy += (double)(samples[i] * samples[i]);
    for (size_t k = 0; trace != NULL && k < TRACE_SAMPLES; k++)
        trace[k] = (double)samples[2 * k];
    return energy;
}

void probe_add_statistics(StageStatistics *statistics, const StageSignals *signals) {
    const Modem *modem = signals->modem;
    const uint32_t *bits = modem_bits(modem, signals->layer);
    const bool is_first = statistics->samples == 0;
    statistics->received_energy += energy_and_trace(modem->channel_state.received, modem->length,
                                                    is_first ? statistics->received : NULL);
    statistics->residual_energy +=
        energy_and_trace(canceller_residual(modem->workspace), modem->length,
                         is_first ? statistics->residual : NULL);

    const double bins_per_unit = HISTOGRAM_BINS / (statistics->high - statistics->low);
    for (size_t i = 0; i < modem->length; i++) {
        const double sign = (double)(bits[i / 32] >> (i % 32) & 1U) * 2.0 - 1.0;
        const double output = sign * (double)signals->llrs.values[i];
        const double bin = (output - statistics->low) * bins_per_unit;
        statistics->errors += output <= 0.0;
        if (bin >= 0.0 && bin < HISTOGRAM_BINS)
            statistics->counts[(size_t)bin]++;
    }
    statistics->samples += modem->length;
}

double probe_estimate_error(const StageSignals *signals) {
    const ChannelState *state = &signals->modem->channel_state;
    const GainEstimates estimate = tracker_estimates(signals->modem->workspace);
    const size_t guard = state->layout.guard;
    const size_t counted = state->layout.block_length - 2 * guard;
    double mean = 0.0;
    for (size_t k = guard; k < guard + counted; k++) {
        const float real = state->gains[2 * k] - estimate.real[k];
        const float imaginary = state->gains[2 * k + 1] - estimate.imaginary[k];
        mean += (double)(real * real + imaginary * imaginary) / (double)counted;
    }
    return mean;
}

void probe_gain_traces(const StageSignals *signals, size_t stride, double *true_sizes,
                       double *estimated_sizes) {
    const ChannelState *state = &signals->modem->channel_state;
    const GainEstimates estimate = tracker_estimates(signals->modem->workspace);
    for (size_t i = 0; i < TRACE_SAMPLES; i++) {
        const size_t k = state->layout.guard + i * stride;
        true_sizes[i] = (double)hypotf(state->gains[2 * k], state->gains[2 * k + 1]);
        estimated_sizes[i] = (double)hypotf(estimate.real[k], estimate.imaginary[k]);
    }
}
