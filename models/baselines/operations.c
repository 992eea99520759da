#include "models/baselines/operations.h"

#include <math.h>

static const double NEGLIGIBLE_SHARE = 0.003;

/* The forward pass, the backward pass and the output each visit every branch. */
static const double OPERATIONS_PER_BRANCH = 3.0;

/* A check joins each of its edges to the others three times. */
static const double OPERATIONS_PER_EDGE = 3.0;

static double energy_at(const double *values, size_t length, size_t i) {
    return values[i] * values[i] + values[length + i] * values[length + i];
}

/* The energy below which a tap is left out is found by bisection. */
SignificantTaps significant_taps(const double *values, size_t length, double disturbance) {
    const double allowed = NEGLIGIBLE_SHARE * disturbance;
    double ends[] = {allowed / (double)(length + 1), allowed};
    for (int step = 0; step < 20; step++) {
        const double threshold = sqrt(ends[0] * ends[1]);
        double dropped = 0.0;
        for (size_t i = 0; i < length; i++)
            dropped +=
                energy_at(values, length, i) < threshold ? energy_at(values, length, i) : 0.0;
        ends[dropped > allowed] = threshold;
    }
    SignificantTaps taps = {0.0, 0.0};
    for (size_t i = 0, first = 0; i < length; i++)
        if (energy_at(values, length, i) >= ends[0]) {
            first = taps.count > 0.0 ? first : i;
            taps = (SignificantTaps){taps.count + 1.0, (double)(i - first + 1)};
        }
    return taps;
}

double direct_operations(const Channel *channel, double taps) {
    return channel->dimensions * (double)channel->taps->planes * taps;
}

/* Overlap-save at its best size: one transform of the input, and for each of the `products` a
 * factor and another transform. Each block loses `overlap` samples. */
static double fft_operations(const Channel *channel, double products, double overlap) {
    double least = (double)INFINITY;
    for (int log2_size = 1; log2_size <= 24; log2_size++) {
        const double size = ldexp(1.0, log2_size);
        if (size > overlap)
            least =
                fmin(least, (log2_size + products * (log2_size + 2.0)) * size / (size - overlap));
    }
    return channel->dimensions * least;
}

/* Either each filter runs on its own, or the residual stays in the frequency domain throughout. */
double canceller_operations(const Channel *channel, double filters, double filter_length,
                            double cancellations, SignificantTaps taps) {
    const double memory = cancellations > 0.0 ? fmax(taps.extent - 1.0, 0.0) : 0.0;
    const double filter = fmin(direct_operations(channel, filter_length),
                               fft_operations(channel, 1.0, filter_length - 1.0));
    const double cancellation =
        fmin(direct_operations(channel, taps.count), fft_operations(channel, 1.0, memory));
    return fmin(filters * filter + cancellations * cancellation,
                fft_operations(channel, filters + cancellations, filter_length - 1.0 + memory));
}

double whitening_operations(const Channel *channel) {
    const size_t length = channel->whitener.useful_length;
    return length <= 1
               ? 0.0
               : fmin(direct_operations(channel, (double)channel_noise_memory(channel->physical)),
                      filter_operations(channel, (double)length - 1.0));
}

double ofdm_operations(const Channel *channel, double carriers, double prefix) {
    return channel->dimensions * (log2(carriers) + 2.0) * carriers / (carriers + prefix);
}

double trellis_log2_operations(const Channel *channel, double log2_states, unsigned bits) {
    const double planes = (double)channel->taps->planes;
    return log2_states + planes * bits + log2(channel->dimensions / planes * OPERATIONS_PER_BRANCH);
}

double soft_pass_operations(const Channel *channel, double filter_length, SignificantTaps taps,
                            double bits, double joint_bits) {
    const double together = fmin(bits, joint_bits);
    const double variances =
        taps.extent > 1.0 ? filter_operations(channel, filter_length + taps.extent - 1.0) : 0.0;
    return canceller_operations(channel, 1.0, filter_length, 1.0, taps) + variances +
           channel->dimensions * bits / together * exp2(together) * (together + 4.0);
}

double decoder_operations(double edge_updates) {
    return OPERATIONS_PER_EDGE * edge_updates;
}
