/* The decoder's inner loops, and the layout of the parity-check matrix that they work on. They run
 * in 16-bit integers on 32 checks at a time, and every instruction set gives the same bits. */
#ifndef ISILAB_MODELS_LDPC_KERNELS_H
#define ISILAB_MODELS_LDPC_KERNELS_H

#include "models/ldpc/matrix.h"

/* Here an LLR is positive for a 0. A check's message is at most 16 bits. */
enum { CHECK_LANES = 32, LLR_UNITS_PER_BIT = 128, CERTAIN_LLR = INT16_MAX };

static inline size_t padded_to_lanes(size_t count) {
    return (count + CHECK_LANES - 1) / CHECK_LANES * CHECK_LANES;
}

/* A group is a set of checks that are updated together, one in each lane of a vector. Its edges are
 * stored as the first edge of every check, then the second, and so on. A group writes its bits'
 * beliefs to slots, as whole vectors, and the next group with such a bit has a route to that slot.
 * The layouts differ in how a vector is put together from those routes. */
typedef enum {
    /* Any matrix. It is packed into groups of CHECK_LANES checks with no bit in common, with spare
     * edges where one lacks a check or an edge. Each edge has a slot of one belief. */
    LAYOUT_GATHERED,
    /* A quasi-cyclic matrix has a group for each row of its base. Each entry has a slot for a whole
     * column of the base, which is followed by its own start, so that a rotation is one load. */
    LAYOUT_CYCLIC,
    /* The same for circulants of size CHECK_LANES. They fit in registers, so a column's entries
     * share one slot. */
    LAYOUT_IN_PLACE,
    LAYOUTS
} GroupLayout;

/* What the kernels cannot do for an entry of a quasi-cyclic base, and the decoder does for them. */
typedef struct {
    uint32_t group, first_entry, entry;
    bool is_missing; /* one lane has no edge; or else the group has this column twice */
    uint32_t which;  /* that lane, or the earlier entry */
} Irregularity;

typedef struct {
    GroupLayout layout;
    size_t count;
    size_t size; /* checks in a group */
    uint8_t *degrees;
    size_t edges; /* in all lanes, the spare ones included */
    size_t slots; /* in beliefs */

    /* For each edge, the slot of its bit's edge before, and of its last. For a quasi-cyclic matrix
     * they are for each entry, with the shift from that slot as in Circulants. */
    uint32_t *routes, *final_routes;

    /* For each column, of the base if there is one: its last slot, and the shift that it has there.
     */
    uint32_t *positions;
    size_t columns;
    uint32_t *order; /* as in Circulants */
    Irregularity *irregularities;
    size_t irregularity_count;
} CheckGroups;

/* Each is STATUS_INVALID for a matrix that its layout cannot hold. Free the groups whether they
 * succeed or not. `shifts` is as in Code. */
Status check_groups_make(const SparseMatrix *matrix, const uint8_t *shifts, CheckGroups *groups);
Status check_groups_of_circulants(const Circulants *circulants, CheckGroups *groups);
void check_groups_free(CheckGroups *groups);

/* Some groups in a row; the first four are as in CheckGroups. The last three are aligned to 64
 * bytes. */
typedef struct {
    size_t groups, size;
    const uint8_t *degrees;
    const uint32_t *routes;
    int16_t *messages; /* for each edge, from the check to the bit */
    int16_t *from;     /* the slots that the routes lead to */
    int16_t *to;       /* the first group's own slots, or in place all of them */
} DecoderPass;

/* A count is a multiple of CHECK_LANES. */
typedef struct {
    const char *name;
    size_t in_place_slot; /* its length: 32, or 64 with the column twice over */
    void (*update[LAYOUTS])(const DecoderPass *pass);
    void (*add_messages[LAYOUTS])(const DecoderPass *pass); /* to the beliefs, and no more */
    bool (*is_satisfied[LAYOUTS])(const DecoderPass *pass); /* by the signs of the beliefs */

    /* to[l] = from[(l + shift) % size]. It may write up to CHECK_LANES past the end of `to`, and
     * read as far either side of `from`. */
    void (*rotate)(int16_t *to, const int16_t *from, size_t size, size_t shift);
    void (*add)(int16_t *sum, const int16_t *part, size_t count, bool subtracts); /* saturates */
    void (*quantise)(const float *bits, size_t count, float largest, int16_t *llrs);
    uint64_t (*magnitude_sum)(const int16_t *llrs, size_t count); /* of their absolute values */
} DecoderKernels;

/* The sets that this processor can run, fastest first from rank 0. Null past the last. */
const DecoderKernels *decoder_kernels(size_t rank);

#endif
