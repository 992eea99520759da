/* The paper's capacity rule: a layer's code rate is its achievable rate, less a margin. */
#ifndef ISILAB_MODELS_LDPC_RATE_RULE_H
#define ISILAB_MODELS_LDPC_RATE_RULE_H

#include <stddef.h>

/* The information bits in a block; 0 if the layer is too weak for any code.
 *
 * The margin is taken off the SINR at which BPSK in Gaussian noise has the layer's rate. With
 * `margin_db` NaN it is the family's own for this many layers. */
size_t rate_choose(double achievable, double margin_db, size_t block, size_t layers);

/* The margin that a given code rate leaves. */
double rate_margin_db(double achievable, double code_rate);

#endif
