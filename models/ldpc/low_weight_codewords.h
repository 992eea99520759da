/* The lightest codewords of the lab's codes come from one information bit, or two, whose edges land
 * in close pairs on the accumulator. They would set the error floor. */
#ifndef ISILAB_MODELS_LDPC_LOW_WEIGHT_CODEWORDS_H
#define ISILAB_MODELS_LDPC_LOW_WEIGHT_CODEWORDS_H

#include "models/dsp/random.h"
#include "models/ldpc/layout.h"

/* Moves core edges until no such codeword is lighter than `wanted`, or that stops helping. The code
 * needs its checks, shifts and sizes only. *lightest, which may be null, gets the least weight that
 * is left, or `wanted`; with `random` null it only measures that. */
Status remove_low_weight_codewords(Code *code, size_t wanted, Random *random, const StopFlag *stop,
                                   size_t *lightest);

#endif
