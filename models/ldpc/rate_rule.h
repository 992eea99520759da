/* The one rule by which the rate of a code is chosen, for the layers and the baselines alike. It is
 * the paper's capacity rule: a code's rate is its channel's achievable rate, less a margin. The
 * margin is taken off the SINR at which BPSK in Gaussian noise has that achievable rate. */
#ifndef ISILAB_MODELS_LDPC_RATE_RULE_H
#define ISILAB_MODELS_LDPC_RATE_RULE_H

#include "models/rates/bit_channel.h"

/* ---- The measured margins ---- */

/* How far above the BPSK limit the lab's codes need their SINR, as measured. */

#define HIGH_FER 0.2

enum { MARGIN_RATE_COUNT = 25 };
extern const double MARGIN_RATES[MARGIN_RATE_COUNT];

/* For one block length and each of those rates, in white Gaussian noise: the margins at which a
 * code loses HIGH_FER of its frames, and `low_fer`. */
typedef struct {
    size_t block;
    double low_fer;
    double margin_high_fer_db[MARGIN_RATE_COUNT], margin_low_fer_db[MARGIN_RATE_COUNT];
} MarginRow;

/* For one code to lose this share of its frames on a channel with this excess variance and
 * non-Gaussianity. The rate is at least the family's lowest. A longer block never needs more. */
double margin_needed_db(BitChannel channel, double rate, double block, double fer);

/* The deviation, over frames, of the SINR that a code without an error floor needs, in dB. */
double margin_waterfall_deviation_db(double sinr, double block);

/* Below this share of whole frames, the margins are extrapolated and have not been checked. */
double margin_lowest_measured(size_t block);

/* ---- The rule ---- */

/* What the user asks of one of the lab's codes. */
typedef struct {
    size_t block;     /* bits in a codeword */
    double fer;       /* the share of its frames that it may lose */
    double margin_db; /* in place of `fer`, unless it is NaN */
    double code_rate; /* in place of both, unless it is NaN */
} RateRequest;

/* The information bits in a codeword, not rounded. It is less than 1 if the channel is too weak for
 * any code. It never falls as the channel's rate, the block or `fer` grows, except where a codeword
 * holds only a handful of bits. */
double rate_rule_bits(BitChannel channel, RateRequest request);

/* The margin that a given code rate leaves. */
double rate_margin_db(double achievable, double code_rate);

#endif
