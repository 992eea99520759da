/* An LMMSE equaliser that cancels soft decisions, in the form of expectation propagation (Ma and
 * Ping's OAMP; Rangan, Schniter and Fletcher's VAMP). It keeps a mean for every sent symbol and one
 * variance S for them all, which start at 0 and 1. In each pass
 *
 *     z = mean + u^H (y - H mean) / q(S)
 *
 * is the symbol in noise of variance v = 1 / q(S) - S. The demapper and the decoders turn z into a
 * posterior mean m of variance p. What they added to z is the next pass's knowledge:
 *
 *     S = 1 / (1/p - 1/v),      mean = S (m/p - z/v).
 *
 * Those variances are averages over the frame. The ISI that is left in one estimate comes from a
 * few neighbours, and the demapper knows how sure it is of each. So every estimate also gets a
 * variance of its own: v, plus each neighbour's p above the average times the square of its weight
 * in the estimate. */
#ifndef ISILAB_MODELS_EQUALISER_SOFT_CANCELLER_H
#define ISILAB_MODELS_EQUALISER_SOFT_CANCELLER_H

#include "models/channel/channel.h"
#include "models/equaliser/lmmse.h"

typedef struct CachedFilter CachedFilter;

/* What the demapper makes of each estimate. */
typedef struct {
    float *means;  /* m */
    float *slopes; /* of m against z, which is p / v */
} SoftPosterior;

/* A workspace for one thread. */
typedef struct {
    float *estimates;        /* z */
    float *variances;        /* each one's own */
    double variance;         /* v */
    double prior_variance;   /* S */
    SoftPosterior posterior; /* for the caller to write */

    const ChannelState *channel_state; /* borrowed */
    size_t count;      /* the floats at the start of the signal that belong to the frame */
    bool has_feedback; /* a posterior has been taken in since the start */
    float *excess;     /* each symbol's p above the average */
    float *means, *received, *neighbours, *noise, *scratch;
    BlockFilter designer;
    size_t filter_count;
    CachedFilter **filters; /* for values of S in even steps; each is designed at its first use */
    double gain_bound;
} SoftCanceller;

/* Close it whether this succeeds or not. One that is all zeros may be closed too. */
Status soft_canceller_open(SoftCanceller *canceller, const FilterSpec *spec,
                           const ChannelState *channel_state, size_t count);
void soft_canceller_close(SoftCanceller *canceller);

/* Starts on the received signal. The symbols past the frame stand for neighbouring
 * frames. Those are taken to be known exactly as well as this one is, so that its edges are no
 * easier than its middle. The caller first writes them, in their places, into `neighbours`. */
void soft_canceller_start(SoftCanceller *canceller);

/* Sets the means and S directly, as when some layers are known and nothing of the others is. */
void soft_canceller_restart(SoftCanceller *canceller, const float *means, double prior_variance);

/* Computes z and v. */
Status soft_canceller_equalise(SoftCanceller *canceller);

/* Takes in the posterior. */
void soft_canceller_update(SoftCanceller *canceller);

/* The S that the posterior alone gives, whatever the earlier passes found. */
double soft_canceller_next_variance(const SoftCanceller *canceller);

/* The v that the demapper is given at this S, from the filter's q(S). */
double soft_equaliser_curve(const GainCurve *gain, double prior_variance);

#endif
