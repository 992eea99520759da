/* What the receivers cost, in real multiply-adds for each channel use. Wherever work can be done
 * either directly or with FFTs, the cheaper way is counted. An FFT of N points counts log2 N for
 * each real sample, and a complex factor 2. */
#ifndef ISILAB_MODELS_BASELINES_OPERATIONS_H
#define ISILAB_MODELS_BASELINES_OPERATIONS_H

#include "models/channel/channel.h"

/* The taps that a receiver has to take into account: how many they are, and how far it is from the
 * first of them to the last. */
typedef struct {
    double count, extent;
} SignificantTaps;

/* Leaves out the smallest taps, as long as they add under 0.3 % to a disturbance of this variance.
 * `values` has two planes of `length` (see planes.h). */
SignificantTaps significant_taps(const double *values, size_t length, double disturbance);

/* A filter that has to be applied directly, as one inside a feedback loop does. */
double direct_operations(const Channel *channel, double taps);

/* So many filters of this length, and so many passes through the channel to cancel a decision. */
double canceller_operations(const Channel *channel, double filters, double filter_length,
                            double cancellations, SignificantTaps taps);

static inline double filter_operations(const Channel *channel, double length) {
    return canceller_operations(channel, 1.0, length, 0.0, (SignificantTaps){1.0, 1.0});
}

/* The whitening filter, which is 0 in white noise. It may be a recursive one. */
double whitening_operations(const Channel *channel);

/* The FFT of an OFDM receiver, and a factor for each carrier. */
double ofdm_operations(const Channel *channel, double carriers, double prefix);

/* log2 of the operations in one forward and backward pass over a trellis. */
double trellis_log2_operations(const Channel *channel, double log2_states, unsigned bits);

/* One pass of soft feedback: a filter, a cancellation, a filter that gives each estimate its
 * variance, and a demapper for symbols of so many bits. For each point that it weighs, the demapper
 * takes two operations for the likelihood, one for each bit's LLR, and two for the posterior mean
 * and variance. */
double soft_pass_operations(const Channel *channel, double filter_length, SignificantTaps taps,
                            double bits, double joint_bits);

/* An LDPC decoder that updates so many edges for each channel use. */
double decoder_operations(double edge_updates);

#endif
