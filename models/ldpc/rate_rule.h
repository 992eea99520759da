/* The one rule by which the rate of a code is chosen, for the layers and the baselines alike. It is
 * the paper's capacity rule: a code's rate is its channel's achievable rate, less a margin. The
 * margin is taken off the SINR at which BPSK in Gaussian noise has that achievable rate. */
#ifndef ISILAB_MODELS_LDPC_RATE_RULE_H
#define ISILAB_MODELS_LDPC_RATE_RULE_H

#include "models/rates/bit_channel.h"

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
