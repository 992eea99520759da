/* A binary linear code, ready to encode and decode. */
#ifndef ISILAB_MODELS_LDPC_CODE_H
#define ISILAB_MODELS_LDPC_CODE_H

#include "models/ldpc/bundles.h"
#include "models/ldpc/encoder.h"
#include "models/ldpc/evolution.h"

/* Immutable once created. */
typedef struct {
    SparseMatrix checks;
    size_t punctured;   /* the first columns, which are not sent */
    size_t block;       /* the rest, which are */
    size_t information; /* K */
    Encoder *encoder;
    Bundles bundles;
} Code;

/* In each case the caller destroys *code. */

/* Takes over the matrix, also on failure. STATUS_INVALID as for encoder_create and bundles_make. */
Status code_from_matrix(SparseMatrix *checks, Code **code);

/* One of the lab's own. */
Status code_from_family(size_t information, size_t block, uint64_t seed, const Cancel *cancel,
                        Code **code);

/* No checks at all: decoding it is taking hard decisions. */
Status code_without_checks(size_t block, Code **code);

void code_destroy(Code *code);

/* All codes with the same numbers of bits and checks of each degree. STATUS_INVALID if there are
 * too many different degrees. */
Status code_ensemble(const Code *code, Ensemble *ensemble);

#endif
