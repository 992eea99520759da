/* A parity-check matrix laid out for the decoder's kernels. A bundle is CHECK_LANES checks that
 * have no bit in common. Its edges are stored first edge of every lane, then second, and so on.
 *
 * A lifted matrix has a bundle for each row of its base. A column's beliefs stay rotated as its
 * latest check left them, so each edge needs one rotation and no gather.
 *
 * Any other matrix is packed into bundles, with spare edges where one lacks a check or an edge. A
 * belief then lives in the slot of its bit's next edge, so a bundle reads whole vectors. */
#ifndef ISILAB_MODELS_LDPC_CHECK_GROUPS_H
#define ISILAB_MODELS_LDPC_CHECK_GROUPS_H

#include "models/ldpc/kernels.h"
#include "models/ldpc/matrix.h"

typedef struct {
    size_t count;
    uint8_t *degrees;
    size_t edges; /* in all lanes, the spare ones included */

    /* Lifted, for each entry of the base: 32 times its column, plus its shift; and the same with
     * the shift from the column's entry before. Otherwise, for each edge: its bit, or for a spare
     * edge the number of columns; and the slot that its belief goes to. */
    uint32_t *bits, *links;

    /* Between two passes: a lifted column's shift, or otherwise a bit's slot. */
    uint32_t *homes;
    size_t slots, used_slots; /* the others hold a certain 0 */
} CheckGroups;

/* `shifts` is as in Code. STATUS_INVALID past MAX_CHECK_DEGREE. Free them whether this succeeds or
 * not. */
Status check_groups_make(const SparseMatrix *matrix, const uint8_t *shifts, CheckGroups *groups);
void check_groups_free(CheckGroups *groups);

#endif
