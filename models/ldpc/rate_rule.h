/* The paper's capacity rule: a layer's code rate is its achievable rate, less a margin. The margin
 * is taken off the SINR at which BPSK in Gaussian noise has the layer's rate. */
#ifndef ISILAB_MODELS_LDPC_RATE_RULE_H
#define ISILAB_MODELS_LDPC_RATE_RULE_H

#include <stddef.h>

/* The information bits in a block; 0 if that leaves less than the family's lowest rate. */
size_t rate_at_margin(double achievable, double margin_db, size_t block);

/* The most information bits, not rounded, with which one of the lab's codes loses this share of its
 * frames. Less than 1 if the layer is too weak for any code. */
double rate_at_fer(double achievable, double fer, size_t block);

/* The margin that a given code rate leaves. */
double rate_margin_db(double achievable, double code_rate);

#endif
