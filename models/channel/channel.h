/* The channel: y(k) = sum_i h(i) x(k-i) + w(k), or y(k) = g(k) x(k) + w(k) under flat Rayleigh
 * fading of unit mean gain. It comes with its noise and its capacity, which so cannot be mispaired.
 *
 * "The paper" in models/ is Chen, Li and Collins, "A Capacity Achieving and Low Complexity
 * Multilevel Coding Scheme for ISI Channels". */
#ifndef ISILAB_MODELS_CHANNEL_CHANNEL_H
#define ISILAB_MODELS_CHANNEL_CHANNEL_H

#include "models/channel/gain_curve.h"
#include "models/channel/spectrum.h"
#include "models/dsp/random.h"

typedef enum {
    FADING_OFF,
    FADING_BLOCK,     /* g holds for a coherence time, and is then drawn afresh */
    FADING_CORRELATED /* Gauss-Markov: its correlation falls to 1/e over a coherence time */
} FadingKind;

typedef struct ChannelKind ChannelKind;

enum { SAVING_STEPS = 32 };

/* Immutable once created. The transmit power is 1 in each real dimension. */
typedef struct {
    const ChannelKind *kind;
    Taps *taps;            /* under fading, the single tap 1 */
    double noise_variance; /* in each real dimension */
    double dimensions;     /* real ones in a channel use */
    FadingKind fading;
    size_t coherence;  /* symbols */
    bool waterfilling; /* the transmitter does water-filling */

    /* In bits per channel use. Under fading the first is ergodic, and the second NaN. */
    double capacity, capacity_waterfilling;
    double water_level;
    GainCurve *infinite_length; /* q(S) of an endless LMMSE filter */

    /* The capacity that applies, as the SNR falls from just above the channel's. */
    size_t steps;
    double savings_db[SAVING_STEPS], log_capacities[SAVING_STEPS];
} Channel;

/* The samples of one transmission: independent blocks of complex symbols. For a complex signal the
 * parts are I and Q. For a real one they are two blocks, which real filters never mix. */
typedef struct {
    size_t blocks, block_length;
    size_t guard;     /* symbols at each end of a block that only serve the receiver's estimate */
    bool evens_fades; /* the fades are drawn as a fair sample, which would hide outages */
} BlockLayout;

static inline size_t layout_floats(BlockLayout layout) {
    return 2 * layout.blocks * layout.block_length;
}

typedef struct ChannelState ChannelState;

struct ChannelKind {
    /* Per real dimension. */
    double (*capacity)(const Spectrum *spectrum, double noise_variance, bool waterfilling);
    /* For a codeword of so many symbols, or with 0 for measuring rates. */
    BlockLayout (*layout)(const Channel *channel, size_t filter_length, size_t symbols);
    bool (*prepare)(ChannelState *channel_state);
    void (*draw)(ChannelState *channel_state,
                 Random *random);                           /* what is random besides the noise */
    void (*pass)(ChannelState *channel_state, float *sent); /* adds to the noise in `received` */
};

extern const ChannelKind FIXED_TAPS, FADING_GAIN;

/* From the members of `given` down to `waterfilling`. It takes over the taps, also on failure. The
 * caller destroys *channel. */
Status channel_create(Channel given, Channel **channel);
void channel_destroy(Channel *channel);

/* The capacity that applies, at each of these other SNRs. */
Status channel_capacities(const Channel *channel, const double *snr_db, size_t count,
                          double *capacities);

/* How much less SNR that capacity needs for this rate. NaN for a rate near 0. */
double channel_saving_db(const Channel *channel, double rate);

#endif
