/* The decoder's inner loops, and the layout of the parity-check matrix that they work on. They run
 * in 16-bit integers on 32 checks at a time, and every instruction set gives the same bits. */
#ifndef ISILAB_MODELS_LDPC_KERNELS_H
#define ISILAB_MODELS_LDPC_KERNELS_H

#include "models/ldpc/matrix.h"

/* Here an LLR is positive for a 0. A check's message is at most 16 bits. */
enum { CHECK_LANES = 32, LLR_UNITS_PER_BIT = 128, CERTAIN_LLR = INT16_MAX };

/* The first three are as in CheckGroups. Each pointer is aligned to 64 bytes. */
typedef struct {
    size_t groups;
    const uint8_t *degrees;
    const uint32_t *routes;
    int16_t *messages; /* for each edge, from the check to the bit */
    int16_t *beliefs;
} DecoderPass;

/* The three that update return whether the signs of the beliefs, as they were, satisfy every check;
 * the first two also that none has changed. */
typedef struct {
    const char *name;
    size_t column_stride; /* of a lifted code's beliefs: 32, or 64 with each column twice over */
    bool (*lifted)(const DecoderPass *pass);
    bool (*scattered)(const DecoderPass *pass);
    bool (*update)(const int16_t *beliefs, int16_t *messages, size_t degree); /* one group */
    void (*quantise)(const float *bits, size_t count, int16_t *llrs);
    uint64_t (*magnitude_sum)(const int16_t *llrs, size_t count); /* of their absolute values */
} DecoderKernels;

/* The sets that this processor can run, fastest first from rank 0. Null past the last. */
const DecoderKernels *decoder_kernels(size_t rank);

/* A group is CHECK_LANES checks with no bit in common, one in each lane of a vector. Its edges are
 * stored as the first edge of every check, then the second, and so on.
 *
 * A lifted matrix has a group for each row of its base. A column's beliefs stay rotated as its
 * latest check left them, so each edge needs one rotation and no gather.
 *
 * Any other matrix is packed into groups, with spare edges where one lacks a check or an edge. A
 * belief is then kept in the slot of its bit's next edge, so a group reads whole vectors. */
typedef struct {
    size_t count;
    uint8_t *degrees;
    size_t edges; /* in all lanes, the spare ones included */

    /* Lifted, for each entry of the base: 32 times its column, plus its shift; and the same with
     * the shift from the column's entry before. Otherwise, for each edge: its bit, or for a spare
     * edge the number of columns; and the slot that its belief goes to. */
    uint32_t *bits, *routes;

    /* Where the beliefs are between two passes: a lifted column's shift, or else a bit's slot. */
    uint32_t *positions;
    size_t slots, used_slots; /* the others hold a certain 0 */
} CheckGroups;

/* `shifts` is as in Code. STATUS_INVALID past MAX_CHECK_DEGREE. Free them whether this succeeds or
 * not. */
Status check_groups_make(const SparseMatrix *matrix, const uint8_t *shifts, CheckGroups *groups);
void check_groups_free(CheckGroups *groups);

#endif
