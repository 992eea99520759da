/* The LMMSE filter of one stage. With S the power not yet decoded, this layer's included,
 *
 *     u = (S H H^H + sigma^2 I)^-1 h_k,      q(S) = h_k^H u.
 *
 * The paper's filter is g_m = P_m u, and its equivalent channel's gain is alpha_m = P_m q. */
#ifndef ISILAB_MODELS_EQUALISER_LMMSE_H
#define ISILAB_MODELS_EQUALISER_LMMSE_H

#include "models/channel/channel.h"
#include "models/equaliser/toeplitz.h"

/* The samples that every stage's filter takes in, its window: y(k+d-Lg) .. y(k+d+Lg). */
typedef struct {
    const Channel *channel; /* borrowed */
    size_t length;          /* 2 Lg + 1 */
    size_t delay;           /* d */
} FilterSpec;

/* What interpolation works from; see interpolation.c. */
typedef struct FilterPiece FilterPiece;
enum { LMMSE_PIECES = 12, LMMSE_POINTS = 12, ISI_POWER_SUMS = 8 };

/* A workspace, whose fields hold the latest design. One thread at a time. Its arrays have as many
 * planes as the channel. On a complex channel the I output sees the I symbols through one plane of
 * the response and the Q symbols through the other, so all the entries are interferers alike. */
typedef struct {
    FilterSpec spec;
    double *filter;         /* u: entry i, conjugated, multiplies y(k + d - Lg + i) */
    double *response;       /* u^H H: entry j is the weight of x(k + j - cursor) in u^H y */
    size_t response_length; /* 2 Lg + 1 + Lh */
    size_t cursor;
    double gain;         /* q, which is response[cursor]; 0 if the filter's window misses x(k) */
    double isi_energy;   /* the sum of squares of the rest of the response */
    double output_noise; /* sigma^2 |u|^2 */

    double *isi; /* see lmmse_split_isi */

    double *covariance;
    Toeplitz *solver;
    double *scratch; /* for the filter between zeros, or the DFTs of filter and response */

    double gain_bound;          /* of the channel */
    void *pieces[LMMSE_PIECES]; /* for interpolation, each from when it is first needed */
    const FilterPiece *piece;   /* the one that the fields come from; null after a design */
    double piece_weights[LMMSE_POINTS], piece_scale;
} Lmmse;

static inline size_t lmmse_response_entries(const Lmmse *lmmse) {
    return lmmse->spec.channel->taps->planes * lmmse->response_length;
}

/* S at the stage of layer `first`: its power and those of all later layers. */
double undecoded_power(const double *powers, size_t layers, size_t first);

/* The spec's channel must outlive *lmmse, which the caller destroys. */
Status lmmse_create(const FilterSpec *spec, Lmmse **lmmse);
void lmmse_destroy(Lmmse *lmmse);

Status lmmse_design(Lmmse *lmmse, double undecoded_power);

/* Gives all that lmmse_design does except `filter` and `response`, to about ten digits and far
 * faster, once it has made a few dozen designs. */
Status lmmse_interpolate(Lmmse *lmmse, double undecoded_power, const StopFlag *stop);

/* After either of them, this describes the entries c of the response other than the cursor. Some go
 * into `isi` in any order, among them all with scale c^2 > limit, and their number is returned. Of
 * the others it gives the sums of (scale c^2)^2, (scale c^2)^3 and so on. */
size_t lmmse_split_isi(Lmmse *lmmse, double scale, double limit, double power_sums[ISI_POWER_SUMS]);

/* Whether interpolation is worth it for someone who needs so many filters. */
bool lmmse_interpolation_pays(const FilterSpec *spec, size_t designs);

/* The variance of all of u^H y but the wanted symbol, for a layer of `power` with `later_power`
 * still to be decoded after it. */
double lmmse_disturbance(const Lmmse *lmmse, double power, double later_power);

/* alpha / (1 - alpha), from its positive parts so that it stays accurate as alpha nears 1. */
double lmmse_sinr(const Lmmse *lmmse, double power, double later_power);

/* How much more the SINR differs from one long block to the next than it would in white noise: the
 * extra variance of its natural logarithm, times the block's length. */
double lmmse_excess_variance(Lmmse *lmmse, double power, double later_power);

/* The sum, over all symbols but the wanted one, of the square of each one's share in the
 * disturbance. `powers[0]` is the wanted layer's, and the others are decoded later. */
double lmmse_squared_shares(const Lmmse *lmmse, const double *powers, size_t count);

/* Fits q(S) for a filter of this length and delay. The caller destroys *curve. */
Status lmmse_gain_curve(const FilterSpec *spec, const StopFlag *stop, GainCurve **curve);

/* The filter in the form in which it is applied: as its DFT over a circular block. Each thread has
 * its own. Design `lmmse`, and then transform it. */
typedef struct {
    Lmmse *lmmse;
    size_t block_length;
    Dft dft;
    float *impulse, *spectrum;
} BlockFilter;

/* Close it whether this succeeds or not. One that is all zeros may be closed too. */
Status block_filter_open(BlockFilter *filter, const FilterSpec *spec, size_t block_length);
void block_filter_close(BlockFilter *filter);

/* Fills the spectrum so that a block's DFT times it, transformed back, is u^H y / `divisor`, with
 * the output for x(k) at k. */
void block_filter_transform(BlockFilter *filter, double divisor);

#endif
