/* A parity-check matrix laid out for the decoder's kernel. */
#ifndef ISILAB_MODELS_LDPC_BUNDLES_H
#define ISILAB_MODELS_LDPC_BUNDLES_H

#include "models/ldpc/kernels.h"
#include "models/ldpc/matrix.h"

/* Where a bundle lacks a check, or a check an edge, the edge goes to one of CHECK_LANES spare bits
 * after the matrix's columns, which the decoder holds at a certain 0. */
typedef struct {
    size_t count;
    uint8_t *degrees;
    uint32_t *bits;
    size_t edges; /* in `bits`, the spare ones included */
} Bundles;

/* STATUS_INVALID past MAX_CHECK_DEGREE. Free them whether this succeeds or not. */
Status bundles_make(const SparseMatrix *matrix, Bundles *bundles);
void bundles_free(Bundles *bundles);

#endif
