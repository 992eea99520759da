#include "models/mlc/probe.h"

#include "models/dsp/magnitude.h"
#include "models/mlc/tracker.h"
#include "models/mlc/transmission.h"

#include <complex.h>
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

static void set_sample(float *signal, size_t index, double complex value) {
    signal[2 * index] = (float)creal(value);
    signal[2 * index + 1] = (float)cimag(value);
}

/* The block is circular and the filter has no zero on the unit circle, so a division undoes it. */
float *probe_undo_whitening(const ChannelState *state, const Taps *filter) {
    const size_t length = state->layout.block_length;
    float *samples = signal_new(6 * length);
    if (samples == NULL)
        return NULL;
    float *response = samples + 2 * length;
    float *spectrum = samples + 4 * length;
    for (size_t i = 0; i < filter->length; i++)
        set_sample(samples, i, taps_at(filter, i));
    dft_to_frequency(&state->dft, samples, response);
    dft_to_frequency(&state->dft, state->received, spectrum);
    double energy = 0.0;
    for (size_t k = 0; k < length; k++)
        energy += pow(cabs(signal_at(state->gains, k) / signal_at(response, k)), 2.0);
    const double scale = 1.0 / sqrt(energy * (double)length);
    for (size_t k = 0; k < length; k++)
        set_sample(spectrum, k, scale * signal_at(spectrum, k) / signal_at(response, k));
    dft_to_time(&state->dft, spectrum, samples);
    return samples;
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

static double error_of_taps(const ChannelState *state, const double complex *estimates) {
    const size_t fades = fading_count(state);
    double sum = 0.0;
    for (size_t i = 0; i < fades * state->channel->taps->length; i++)
        sum += squared_magnitude(signal_at(state->fade_taps, i) - estimates[i]);
    return sum / (double)fades;
}

double probe_estimate_error(const StageSignals *signals) {
    const ChannelState *state = &signals->modem->channel_state;
    if (state->channel->paths != NULL)
        return error_of_taps(state, multipath_tracker_estimates(signals->modem->workspace));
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

/* The response changes over about a quarter of the inverse of the delay spread. */
TraceWindow probe_trace_window(const Channel *channel) {
    enum { CHANGES_SHOWN = 6 };
    const Taps *taps = channel->taps;
    if (channel->paths == NULL) {
        const size_t stride = CHANGES_SHOWN * channel->coherence / TRACE_SAMPLES + 1;
        return (TraceWindow){.step = (double)stride};
    }
    const double centroid = (double)taps_centroid(taps);
    double spread = 0.0;
    for (size_t i = 0; i < taps->length; i++)
        spread += taps_power(taps, i) * ((double)i - centroid) * ((double)i - centroid);
    const double band = fmin(CHANGES_SHOWN / (4.0 * sqrt(spread)), 1.0);
    TraceWindow window = {-band / 2.0, band / (TRACE_SAMPLES - 1), 0,
                          taps->length < TRACE_TAPS ? taps->length : TRACE_TAPS};
    double energy = 0.0;
    double most = 0.0;
    for (size_t first = 1; first + window.taps <= taps->length; first++) {
        energy += taps_power(taps, first + window.taps - 1) - taps_power(taps, first - 1);
        window.first_tap = energy > most ? first : window.first_tap;
        most = fmax(most, energy);
    }
    return window;
}

static void trace_taps(const StageSignals *signals, TraceWindow window, FadingTrace *truth,
                       FadingTrace *estimate) {
    const ChannelState *state = &signals->modem->channel_state;
    const double complex *estimates = multipath_tracker_estimates(signals->modem->workspace);
    for (size_t f = 0; f < TRACE_SAMPLES; f++) {
        const double frequency = window.first + (double)f * window.step;
        const double complex unit_delay = cexp(-2.0 * M_PI * frequency * (double complex)I);
        double complex responses[2] = {0.0, 0.0};
        for (size_t i = state->channel->taps->length; i-- > 0;) {
            responses[0] = responses[0] * unit_delay + signal_at(state->fade_taps, i);
            responses[1] = responses[1] * unit_delay + estimates[i];
        }
        truth->gains[f] = cabs(responses[0]);
        estimate->gains[f] = cabs(responses[1]);
    }
    for (size_t i = 0; i < window.taps; i++) {
        truth->taps[i] = cabs(signal_at(state->fade_taps, window.first_tap + i));
        estimate->taps[i] = cabs(estimates[window.first_tap + i]);
    }
}

static void trace_gain(const StageSignals *signals, TraceWindow window, FadingTrace *truth,
                       FadingTrace *estimate) {
    const ChannelState *state = &signals->modem->channel_state;
    const GainEstimates estimates = tracker_estimates(signals->modem->workspace);
    for (size_t i = 0; i < TRACE_SAMPLES; i++) {
        const size_t k = state->layout.guard + i * (size_t)window.step;
        truth->gains[i] = (double)hypotf(state->gains[2 * k], state->gains[2 * k + 1]);
        estimate->gains[i] = (double)hypotf(estimates.real[k], estimates.imaginary[k]);
    }
}

void probe_fading_traces(const StageSignals *signals, TraceWindow window, FadingTrace *truth,
                         FadingTrace *estimate) {
    (window.taps > 0 ? trace_taps : trace_gain)(signals, window, truth, estimate);
}
