/* The lab's long codes, which are a small base lifted by CHECK_LANES.
 *
 * The accumulator runs down the core's rows in lane 0, then in lane 1, and so on, and bites its own
 * tail. That takes an even number of ones in all, which the column after the information sees to.
 */
#ifndef ISILAB_MODELS_LDPC_LIFTED_H
#define ISILAB_MODELS_LDPC_LIFTED_H

#include "models/dsp/random.h"
#include "models/ldpc/layout.h"

/* Gives each entry of the base the shift that closes the fewest short cycles. */
Status lifted_choose_shifts(Code *code, Random *random, const StopFlag *stop);

void lifted_encode(const Code *code, uint8_t *word);

#endif
