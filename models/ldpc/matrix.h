/* A sparse binary matrix, stored row by row, such as the parity-check matrix of an LDPC code. */
#ifndef ISILAB_MODELS_LDPC_MATRIX_H
#define ISILAB_MODELS_LDPC_MATRIX_H

#include "models/dsp/status.h"

#include <stddef.h>
#include <stdint.h>

/* The decoder keeps a whole check on the stack. */
enum { MAX_CHECK_DEGREE = 120 };

typedef struct {
    size_t rows, columns;
    uint32_t *starts;  /* row r has entries[starts[r]] .. entries[starts[r + 1] - 1] */
    uint32_t *entries; /* column numbers */
} SparseMatrix;

/* Zeroed, with room for this many entries. Free it whether this succeeds or not. */
Status matrix_allocate(SparseMatrix *matrix, size_t rows, size_t columns, size_t entries);
void matrix_free(SparseMatrix *matrix);

/* Each row of the transpose is in rising order. Free it whether this succeeds or not. */
Status matrix_transpose(const SparseMatrix *matrix, SparseMatrix *transpose);

/* A copy with the marked columns before the others, each group in its old order. Rows that were in
 * rising order stay so. Writes each column's new number. Free it whether this succeeds or not. */
Status matrix_move_columns_first(const SparseMatrix *matrix, const bool *is_moved,
                                 uint32_t *new_columns, SparseMatrix *moved);

static inline size_t matrix_degree(const SparseMatrix *matrix, size_t row) {
    return matrix->starts[row + 1] - matrix->starts[row];
}

static inline const uint32_t *matrix_row(const SparseMatrix *matrix, size_t row) {
    return matrix->entries + matrix->starts[row];
}

/* The sum, modulo 2, of the row's bits. */
uint8_t matrix_parity(const SparseMatrix *matrix, size_t row, const uint8_t *bits);

/* ---- Circulants, in circulants.c ---- */

enum { SHIFT_LIMIT = 4096 };

/* A quasi-cyclic matrix: square blocks, each of which is a sum of cyclically shifted identities. */
typedef struct {
    size_t size; /* of a block; 0 if the matrix is not of this kind */
    /* An entry is SHIFT_LIMIT times a column of blocks, plus a shift. Check l of its row has bit
     * (l + shift) % size of that column. */
    SparseMatrix base;
    bool *is_present; /* for each entry and each l, since a few edges may be missing */
    uint32_t *order;  /* the matrix's columns, block by block; null if they are in order */
} Circulants;

/* Looks for the largest blocks that are worth decoding as such, in the matrix as it stands and in
 * the usual other orders of its rows and columns. `new_columns` renames the columns for `order`.
 * Free them whether this succeeds or not. */
Status circulants_find(const SparseMatrix *matrix, const uint32_t *new_columns,
                       Circulants *circulants);
void circulants_free(Circulants *circulants);

#endif
