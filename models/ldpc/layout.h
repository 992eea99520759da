/* What a code consists of. code.h makes and uses it. */
#ifndef ISILAB_MODELS_LDPC_LAYOUT_H
#define ISILAB_MODELS_LDPC_LAYOUT_H

#include "models/ldpc/check_groups.h"
#include "models/ldpc/encoder.h"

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
    CheckGroups groups;
} Code;

#endif
