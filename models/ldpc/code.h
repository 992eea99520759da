/* A binary linear code, ready to encode and decode. */
#ifndef ISILAB_MODELS_LDPC_CODE_H
#define ISILAB_MODELS_LDPC_CODE_H

#include "models/ldpc/bundles.h"
#include "models/ldpc/encoder.h"
#include "models/ldpc/evolution.h"

/* Immutable once created. A word has a byte for each of `columns`: first some that are always 0,
 * then some that are not sent, then those that are, and perhaps a few more that are not. */
typedef struct {
    /* With shifts, one for each entry, this is a base that is lifted by CHECK_LANES: lane l of a
     * row has lane l + shift of the entry's column. */
    SparseMatrix checks;
    uint8_t *shifts;
    size_t core_checks; /* the first rows of a lifted base, which form the accumulator */

    size_t columns, known, first_sent;
    size_t distinct;    /* columns that are sent, round and round, */
    size_t block;       /* until there are this many bits */
    size_t information; /* K */
    Encoder *encoder;   /* null for a lifted code, whose information follows the known columns */
    Bundles bundles;
} Code;

/* In each case the caller destroys *code. */

/* Takes over the matrix, also on failure. Its first columns are punctured. STATUS_INVALID as for
 * encoder_create and bundles_make. */
Status code_from_matrix(SparseMatrix *checks, size_t punctured, Code **code);

/* One of the lab's own. */
Status code_from_family(size_t information, size_t block, uint64_t seed, const Cancel *cancel,
                        Code **code);

/* No checks at all: decoding it is taking hard decisions, on repeats if there is room for any. */
Status code_without_checks(size_t information, size_t block, Code **code);

void code_destroy(Code *code);

static inline size_t code_information_column(const Code *code, size_t bit) {
    return code->encoder != NULL ? encoder_columns(code->encoder)[bit] : code->known + bit;
}

/* The information columns are read, and the rest written. */
void code_encode(const Code *code, uint8_t *word);

/* The whole matrix. Free it whether this succeeds or not. */
Status code_expand(const Code *code, SparseMatrix *matrix);

/* All codes with the same numbers of bits and checks of each degree, for a code that is not lifted.
 * STATUS_INVALID if there are too many different degrees. */
Status code_ensemble(const Code *code, Ensemble *ensemble);

#endif
