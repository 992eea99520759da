/* Draws the graph of one of the lab's codes. */
#ifndef ISILAB_MODELS_LDPC_CONSTRUCT_H
#define ISILAB_MODELS_LDPC_CONSTRUCT_H

#include "models/ldpc/family.h"
#include "models/ldpc/layout.h"

/* From the draft's information and distinct bits, fills in all down to first_sent but `columns`.
 * The caller frees its matrix and shifts, whether this succeeds or not. The information columns
 * come first, and each row ends with a parity bit that is in no earlier row. */
Status construct_code(const Design *design, uint64_t seed, const StopFlag *stop, Code *draft);

#endif
