/* Finds and removes the codewords of low weight that would set the error floor of the lab's codes.
 * They come from one or two information bits whose edges land in close pairs on the accumulator. */
#ifndef ISILAB_MODELS_LDPC_LOW_WEIGHT_CODEWORDS_H
#define ISILAB_MODELS_LDPC_LOW_WEIGHT_CODEWORDS_H

#include "models/ldpc/code.h"

/* Moves core edges until no such codeword weighs less than `wanted`, or that stops helping. The
 * code needs its checks, shifts and sizes only. *least_weight, which may be null, gets the least
 * weight that is left, or `wanted`; with `random` null it only measures that. */
Status remove_low_weight_codewords(Code *code, size_t wanted, Random *random, const StopFlag *stop,
                                   size_t *least_weight);

#endif
