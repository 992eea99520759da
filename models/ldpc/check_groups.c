/* The checks are taken from the shortest up, and each goes into the first open group that has none
 * of its bits. Every bit keeps a mask of the open groups that it is in. */
#include "models/ldpc/kernels.h"

#include <stdlib.h>

enum { OPEN_GROUPS = 32 };

typedef struct {
    const SparseMatrix *matrix;
    CheckGroups *groups;
    size_t capacity; /* of groups->bits */
    uint32_t *masks;
    uint32_t rows[OPEN_GROUPS][CHECK_LANES];
    size_t sizes[OPEN_GROUPS];
} Packer;

static bool close_group(Packer *packer, size_t open) {
    const SparseMatrix *matrix = packer->matrix;
    CheckGroups *groups = packer->groups;
    const size_t size = packer->sizes[open];
    const size_t degree = size > 0 ? matrix_degree(matrix, packer->rows[open][size - 1]) : 0;
    if (degree == 0)
        return true;
    if (groups->edges + degree * CHECK_LANES > packer->capacity) {
        packer->capacity += packer->capacity / 4 + degree * CHECK_LANES;
        uint32_t *grown = realloc(groups->bits, packer->capacity * sizeof *grown);
        if (grown == NULL)
            return false;
        groups->bits = grown;
    }
    for (size_t edge = 0; edge < degree; edge++)
        for (size_t lane = 0; lane < CHECK_LANES; lane++) {
            const bool is_real =
                lane < size && edge < matrix_degree(matrix, packer->rows[open][lane]);
            const uint32_t bit = is_real ? matrix_row(matrix, packer->rows[open][lane])[edge]
                                         : (uint32_t)matrix->columns;
            packer->masks[bit] &= ~(1U << open);
            groups->bits[groups->edges++] = bit;
        }
    groups->degrees[groups->count++] = (uint8_t)degree;
    packer->sizes[open] = 0;
    return true;
}

static bool place(Packer *packer, uint32_t row) {
    const uint32_t *bits = matrix_row(packer->matrix, row);
    const size_t degree = matrix_degree(packer->matrix, row);
    uint32_t taken = 0;
    for (size_t i = 0; i < degree; i++)
        taken |= packer->masks[bits[i]];

    /* The fullest that it fits, or if it fits none, the fullest of all, which is closed for it. */
    size_t open = OPEN_GROUPS;
    for (size_t i = 0; i < OPEN_GROUPS; i++)
        if ((taken == UINT32_MAX || !(taken >> i & 1U)) &&
            (open == OPEN_GROUPS || packer->sizes[i] > packer->sizes[open]))
            open = i;
    if (open == OPEN_GROUPS || (taken == UINT32_MAX && !close_group(packer, open)))
        return false;
    for (size_t i = 0; i < degree; i++)
        packer->masks[bits[i]] |= 1U << open;
    packer->rows[open][packer->sizes[open]++] = row;
    return packer->sizes[open] < CHECK_LANES || close_group(packer, open);
}

static bool pack(const SparseMatrix *matrix, const uint32_t *order, CheckGroups *groups) {
    Packer packer = {.matrix = matrix,
                     .groups = groups,
                     .capacity = matrix->starts[matrix->rows] + 1024U,
                     .masks = calloc(matrix->columns + 1, sizeof(uint32_t))};
    groups->bits = calloc(packer.capacity, sizeof(uint32_t));
    bool good = packer.masks != NULL && groups->bits != NULL;
    for (size_t i = 0; good && i < matrix->rows; i++)
        good = matrix_degree(matrix, order[i]) == 0 || place(&packer, order[i]);
    for (size_t open = 0; good && open < OPEN_GROUPS; open++)
        good = close_group(&packer, open);
    free(packer.masks);
    groups->routes = good ? calloc(groups->edges + 1, sizeof(uint32_t)) : NULL;
    if (groups->routes == NULL)
        return false;

    /* Twice round, so that a bit's last edge leads to its first. One with no edge gets a slot. */
    const uint32_t nowhere = (uint32_t)groups->edges;
    groups->slots = groups->edges + 1;
    for (size_t column = 0; column <= matrix->columns; column++)
        groups->positions[column] = nowhere;
    for (size_t round = 0; round < 2; round++)
        for (uint32_t edge = nowhere; edge-- > 0;) {
            groups->routes[edge] = groups->positions[groups->bits[edge]];
            groups->positions[groups->bits[edge]] =
                groups->bits[edge] < matrix->columns ? edge : nowhere;
        }
    for (size_t column = 0; column < matrix->columns; column++)
        if (groups->positions[column] == nowhere)
            groups->positions[column] = (uint32_t)groups->slots++;
    groups->used_slots = matrix->starts[matrix->rows] + groups->slots - groups->edges;
    return true;
}

static bool lay_out_lifted(const SparseMatrix *base, const uint8_t *shifts, const uint32_t *order,
                           CheckGroups *groups) {
    const size_t entries = base->starts[base->rows];
    groups->bits = calloc(entries, sizeof(uint32_t));
    groups->routes = calloc(entries, sizeof(uint32_t));
    if (groups->bits == NULL || groups->routes == NULL)
        return false;
    size_t used = 0;
    for (; groups->count < base->rows; groups->count++) {
        const uint32_t row = order[groups->count];
        groups->degrees[groups->count] = (uint8_t)matrix_degree(base, row);
        for (size_t i = base->starts[row]; i < base->starts[row + 1]; i++)
            groups->bits[used++] = base->entries[i] * CHECK_LANES + shifts[i];
    }
    for (size_t i = 0; i < 2 * entries; i++) {
        const uint32_t bits = groups->bits[i % entries];
        uint32_t *position = &groups->positions[bits / CHECK_LANES];
        groups->routes[i % entries] = bits - bits % CHECK_LANES + (bits - *position) % CHECK_LANES;
        *position = bits % CHECK_LANES;
    }
    groups->edges = entries * CHECK_LANES;
    groups->slots = 2 * base->columns * CHECK_LANES;
    return true;
}

Status check_groups_make(const SparseMatrix *matrix, const uint8_t *shifts, CheckGroups *groups) {
    *groups = (CheckGroups){0};
    size_t starts[MAX_CHECK_DEGREE + 2] = {0};
    for (size_t row = 0; row < matrix->rows; row++) {
        if (matrix_degree(matrix, row) > MAX_CHECK_DEGREE)
            return STATUS_INVALID;
        starts[matrix_degree(matrix, row) + 1]++;
    }
    for (size_t degree = 0; degree <= MAX_CHECK_DEGREE; degree++)
        starts[degree + 1] += starts[degree];
    uint32_t *order = calloc(matrix->rows + 1, sizeof *order);
    groups->degrees = calloc(matrix->rows + 1, sizeof(uint8_t));
    groups->positions = calloc(matrix->columns + 1, sizeof(uint32_t));
    for (uint32_t row = 0; order != NULL && row < matrix->rows; row++)
        order[starts[matrix_degree(matrix, row)]++] = row;
    const bool good = order != NULL && groups->degrees != NULL && groups->positions != NULL &&
                      (shifts != NULL ? lay_out_lifted(matrix, shifts, order, groups)
                                      : pack(matrix, order, groups));
    free(order);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}

void check_groups_free(CheckGroups *groups) {
    free(groups->degrees);
    free(groups->bits);
    free(groups->routes);
    free(groups->positions);
    *groups = (CheckGroups){0};
}
