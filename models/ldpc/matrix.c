#include "models/ldpc/matrix.h"

#include <stdlib.h>

Status matrix_allocate(SparseMatrix *matrix, size_t rows, size_t columns, size_t entries) {
    *matrix = (SparseMatrix){rows, columns, calloc(rows + 2, sizeof(uint32_t)),
                             calloc(entries + 1, sizeof(uint32_t))};
    return matrix->starts != NULL && matrix->entries != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

void matrix_free(SparseMatrix *matrix) {
    free(matrix->starts);
    free(matrix->entries);
    *matrix = (SparseMatrix){0};
}

Status matrix_transpose(const SparseMatrix *matrix, SparseMatrix *transpose) {
    const size_t count = matrix->starts[matrix->rows];
    const Status status = matrix_allocate(transpose, matrix->columns, matrix->rows, count);
    if (status != STATUS_OK)
        return status;
    /* Counted two places on, so that filling moves each start into its own place. */
    for (size_t i = 0; i < count; i++)
        transpose->starts[matrix->entries[i] + 2]++;
    for (size_t column = 0; column < matrix->columns; column++)
        transpose->starts[column + 2] += transpose->starts[column + 1];
    for (size_t row = 0; row < matrix->rows; row++)
        for (size_t i = matrix->starts[row]; i < matrix->starts[row + 1]; i++)
            transpose->entries[transpose->starts[matrix->entries[i] + 1]++] = (uint32_t)row;
    return STATUS_OK;
}

uint8_t matrix_parity(const SparseMatrix *matrix, size_t row, const uint8_t *bits) {
    uint8_t parity = 0;
    for (size_t i = matrix->starts[row]; i < matrix->starts[row + 1]; i++)
        parity ^= bits[matrix->entries[i]];
    return parity;
}

Status matrix_move_columns_first(const SparseMatrix *matrix, const bool *is_moved,
                                 uint32_t *new_columns, SparseMatrix *moved) {
    const Status status =
        matrix_allocate(moved, matrix->rows, matrix->columns, matrix->starts[matrix->rows]);
    if (status != STATUS_OK)
        return status;
    for (uint32_t pass = 0, placed = 0; pass < 2; pass++)
        for (size_t column = 0; column < matrix->columns; column++)
            if (is_moved[column] == (pass == 0))
                new_columns[column] = placed++;
    for (uint32_t row = 0, used = 0; row < matrix->rows; moved->starts[++row] = used)
        for (int pass = 0; pass < 2; pass++)
            for (size_t i = matrix->starts[row]; i < matrix->starts[row + 1]; i++)
                if (is_moved[matrix->entries[i]] == (pass == 0))
                    moved->entries[used++] = new_columns[matrix->entries[i]];
    return STATUS_OK;
}
