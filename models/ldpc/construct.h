/* Draws a code of the family from a seed. */
#ifndef ISILAB_MODELS_LDPC_CONSTRUCT_H
#define ISILAB_MODELS_LDPC_CONSTRUCT_H

#include "models/ldpc/family.h"
#include "models/ldpc/matrix.h"

/* Columns are the information bits, with the *punctured ones first, and then a parity bit for each
 * row, in which it stands last. `block` of them are sent. Free the matrix whether this succeeds or
 * not. */
Status construct_code(const Design *design, size_t information, size_t block, uint64_t seed,
                      const Cancel *cancel, SparseMatrix *matrix, size_t *punctured);

#endif
