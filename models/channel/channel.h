/* The channel that signals are sent through, with its noise and its capacity. It is
 *
 *     y(k) = sum_i h(i) x(k-i) + w(k)   with taps that are fixed, or drawn anew for each fade, or
 *     y(k) = g(k) x(k) + w(k)           under flat Rayleigh fading of unit mean gain.
 *
 * The noise w is white. A channel whose noise is not (see noise.h) is whitened when it is created,
 * and its taps are then those of the whitening filter and the physical channel together.
 *
 * "The paper" in models/ is Chen, Li and Collins, "A Capacity Achieving and Low Complexity
 * Multilevel Coding Scheme for ISI Channels". */
#ifndef ISILAB_MODELS_CHANNEL_CHANNEL_H
#define ISILAB_MODELS_CHANNEL_CHANNEL_H

#include "models/channel/capacity.h"
#include "models/channel/paths.h"
#include "models/dsp/dft.h"
#include "models/dsp/kernels.h"
#include "models/dsp/random.h"

/* ---- The gain of an LMMSE filter ---- */

/* The LMMSE filter's gain q as a function of the undecoded power S (see lmmse.h). It is
 * interpolated over 0 <= S <= 1, to about ten digits, from a few dozen evaluations. */

typedef struct GainCurve GainCurve;

typedef Status (*GainSampler)(void *context, double undecoded_power, double *gain);

/* `sample` computes the gain of any LMMSE filter for these taps and this noise. The caller destroys
 * *curve, which refers to nothing else. */
Status gain_curve_fit(const Taps *taps, double noise_variance, GainSampler sample, void *context,
                      GainCurve **curve);

void gain_curve_destroy(GainCurve *curve);

/* S is clamped to [0, 1]. The result is positive, if absurdly small for a filter that misses the
 * symbol altogether. */
double gain_curve_at(const GainCurve *curve, double undecoded_power);

/* ---- The channel ---- */

typedef enum {
    FADING_OFF,
    FADING_BLOCK,     /* g holds for a coherence time, and is then drawn afresh */
    FADING_CORRELATED /* Gauss-Markov: its correlation falls to 1/e over a coherence time */
} FadingKind;

typedef struct ChannelKind ChannelKind;

enum { GAP_STEPS = 64 };

/* What the capacity would gain without the crosstalk, and the SNR that is worth. */
typedef struct {
    double bits, db;
} CrosstalkCost;

/* Immutable once created. The transmit power is 1 in each real dimension. */
typedef struct Channel Channel;
struct Channel {
    const ChannelKind *kind;
    const Cache *cache;    /* may be null */
    Taps *taps;            /* under fading, their sizes are the root mean squares */
    FadingPaths *paths;    /* under fading with several taps; otherwise null */
    double noise_variance; /* in each real dimension */
    double dimensions;     /* real ones in a channel use */
    FadingKind fading;
    size_t coherence;  /* symbols */
    bool waterfilling; /* the transmitter does water-filling */

    /* In bits per channel use. Under fading the first is ergodic, and the second NaN. */
    double capacity, capacity_waterfilling;
    double water_level;
    GainCurve *infinite_length; /* q(S) of an LMMSE filter of infinite length */

    /* A table for channel_gap_db: the capacity at SNRs that are gaps_db below the channel's. */
    size_t steps;
    double gaps_db[GAP_STEPS], log_capacities[GAP_STEPS];

    /* Of a whitened channel; otherwise zero. Its capacities are those of the physical channel. */
    Channel *physical;
    Whitener whitener;
    double whitening_error; /* the capacity of the whitened taps, less the true one */

    /* Of the physical channel behind a whitened one; otherwise zero. It has no `infinite_length`.
     */
    Noise *noise;
    CrosstalkCost crosstalk_cost;
};

/* The longest lag at which the channel's own noise is correlated. */
static inline size_t channel_noise_memory(const Channel *channel) {
    return channel->noise != NULL ? channel->noise->length - 1 : 0;
}

static inline bool channel_has_one_real_tap(const Channel *channel) {
    return channel->taps->length == 1 && channel->taps->planes == 1;
}

/* The channel before any whitening. */
static inline const Channel *channel_physical(const Channel *channel) {
    return channel->physical != NULL ? channel->physical : channel;
}

/* The samples of one transmission: independent blocks of complex symbols. For a complex signal the
 * parts are I and Q. For a real one they are two blocks, which real filters never mix. */
typedef struct {
    size_t blocks, block_length;
    size_t guard; /* symbols at each end of a block that only serve the receiver's estimate */
    bool has_stratified_fades; /* drawn by stratified sampling, which would hide outages */
} BlockLayout;

static inline size_t layout_floats(BlockLayout layout) {
    return 2 * layout.blocks * layout.block_length;
}

/* For one fixed tap and no filter. A block is then only as long as the kernels need. */
static inline BlockLayout layout_without_filter(size_t symbols) {
    return (BlockLayout){.blocks = (symbols + 15) / 16, .block_length = 16};
}

typedef struct ChannelState ChannelState;

struct ChannelKind {
    /* Per real dimension. */
    double (*capacity)(const Channel *channel, const Spectrum *spectrum, double noise_variance,
                       bool waterfilling);
    /* For a codeword of so many symbols, or with 0 symbols for measuring rates. */
    BlockLayout (*layout)(const Channel *channel, size_t filter_length, size_t symbols);
    bool (*prepare)(ChannelState *state);
    void (*draw)(ChannelState *state, Random *random); /* the fades, or the noise's colour */
    void (*send)(ChannelState *state, float *sent);    /* adds to the noise in `received` */
};

extern const ChannelKind FIXED_TAPS, FADING_GAIN;

/* Each fade is a circular convolution. That is what a stream does if the fades all end in the same
 * symbols, as many as the channel's memory, so the sender must see to that. */
extern const ChannelKind FADING_TAPS;

/* Copies the members of `given` down to `waterfilling`, and computes the rest. It takes over the
 * taps and the paths, also on failure. The caller destroys *channel. */
Status channel_create(Channel given, Channel **channel);
void channel_destroy(Channel *channel);

/* The same for fixed taps in this noise, which it takes over too. Null is white noise. */
Status channel_create_whitened(Channel given, Noise *noise, Channel **channel);

/* The channel behind a transmit filter, as the receiver sees them together. */
Status channel_create_filtered(const Channel *given, const Taps *filter, Channel **channel);

/* The capacity at each of these other SNRs, with water-filling if the channel has that on. */
Status channel_capacities(const Channel *channel, const double *snr_db, size_t count,
                          double *capacities);

/* The gap to that capacity: how much less SNR it needs for this rate. NaN for a rate near 0. */
double channel_gap_db(const Channel *channel, double rate);

/* One realisation of the noise and the fades, and the received samples. Each thread has its own. */
struct ChannelState {
    const Channel *channel; /* borrowed */
    BlockLayout layout;
    float *received; /* y */
    float *gains; /* g at each symbol under flat fading; for fixed taps, their DFT over a block */
    float *fade_taps; /* under multipath fading, the taps of one fade after another */
    float *colour;    /* what the DFT of white noise is multiplied by; null if it stays white */
    float *scratch;   /* a block of floats */
    uint32_t *words;  /* random bits, one for each float of y */
    Dft dft;          /* of a block for fixed taps, or of a fade for fading ones */

    /* A receiver that starts from the DFTs of y's blocks may set these two. Fixed taps then write
     * those DFTs as they convolve, which saves a transform unless y itself is wanted too. */
    float *spectrum; /* borrowed */
    bool skips_samples;
    bool has_spectrum; /* the latest send has written it */
};

/* Close it whether this succeeds or not. */
bool channel_state_open(ChannelState *state, const Channel *channel, BlockLayout layout);
void channel_state_close(ChannelState *state);

/* The first draws the noise and any fades. The second then puts `sent` through the channel, which
 * overwrites it, and leaves y in `received`. */
void channel_state_draw(ChannelState *state, Random *random);
void channel_state_send(ChannelState *state, float *sent);

/* The ergodic capacity under fading, in bits per complex use, for a receiver that knows g. */
double fading_capacity(double noise_variance);

/* The whole fades in a transmission. The few symbols after them are not used. */
size_t fading_count(const ChannelState *state);

/* The correlation of g between one symbol and the next, inside a fade. */
float fading_correlation(const Channel *channel);

#endif
