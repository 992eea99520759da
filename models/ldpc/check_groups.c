#include "models/ldpc/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Any matrix ---- */

/* Each check goes into the first open group that has none of its bits. Every bit keeps a mask of
 * the open groups that it is in. */
enum { OPEN_GROUPS = 32 };

typedef struct {
    const SparseMatrix *matrix;
    CheckGroups *groups;
    size_t capacity; /* of groups->final_routes, which at first holds each edge's bit */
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
        uint32_t *grown = realloc(groups->final_routes, packer->capacity * sizeof *grown);
        if (grown == NULL)
            return false;
        groups->final_routes = grown;
    }
    for (size_t edge = 0; edge < degree; edge++)
        for (size_t lane = 0; lane < CHECK_LANES; lane++) {
            const bool is_real =
                lane < size && edge < matrix_degree(matrix, packer->rows[open][lane]);
            const uint32_t bit = is_real ? matrix_row(matrix, packer->rows[open][lane])[edge]
                                         : (uint32_t)matrix->columns;
            packer->masks[bit] &= ~(1U << open);
            groups->final_routes[groups->edges++] = bit;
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
    groups->final_routes = calloc(packer.capacity, sizeof(uint32_t));
    bool good = packer.masks != NULL && groups->final_routes != NULL;
    for (size_t i = 0; good && i < matrix->rows; i++)
        good = matrix_degree(matrix, order[i]) == 0 || place(&packer, order[i]);
    for (size_t open = 0; good && open < OPEN_GROUPS; open++)
        good = close_group(&packer, open);
    free(packer.masks);
    groups->routes = good ? calloc(groups->edges + 1, sizeof(uint32_t)) : NULL;
    if (groups->routes == NULL)
        return false;

    /* Twice round, so that a bit's first edge leads to its last. The slot after the edges' is for
     * the spare edges to read, and a bit with no edge gets one after that. */
    const uint32_t spare = (uint32_t)groups->edges;
    uint32_t *bits = groups->final_routes;
    groups->slots = groups->edges + 1;
    for (size_t column = 0; column <= matrix->columns; column++)
        groups->positions[column] = spare;
    for (size_t round = 0; round < 2; round++)
        for (uint32_t edge = 0; edge < spare; edge++) {
            groups->routes[edge] = groups->positions[bits[edge]];
            groups->positions[bits[edge]] = bits[edge] < matrix->columns ? edge : spare;
        }
    for (size_t edge = 0; edge < spare; edge++)
        groups->final_routes[edge] = groups->positions[bits[edge]];
    for (size_t column = 0; column < matrix->columns; column++)
        if (groups->positions[column] == spare)
            groups->positions[column] = (uint32_t)groups->slots++;
    return true;
}

/* Starts any layout. Short checks give the surest messages, so *order has the rows from the
 * shortest up. The caller frees it. */
static Status open_groups(const SparseMatrix *matrix, GroupLayout layout, size_t size,
                          CheckGroups *groups, uint32_t **order) {
    size_t starts[MAX_CHECK_DEGREE + 2] = {0};
    *groups = (CheckGroups){.layout = layout,
                            .size = size,
                            .degrees = calloc(matrix->rows + 1, sizeof(uint8_t)),
                            .positions = calloc(matrix->columns + 1, sizeof(uint32_t)),
                            .columns = matrix->columns};
    *order = calloc(matrix->rows + 1, sizeof **order);
    if (*order == NULL || groups->degrees == NULL || groups->positions == NULL)
        return STATUS_NO_MEMORY;
    for (size_t row = 0; row < matrix->rows; row++) {
        if (matrix_degree(matrix, row) > MAX_CHECK_DEGREE)
            return STATUS_INVALID;
        starts[matrix_degree(matrix, row) + 1]++;
    }
    for (size_t degree = 0; degree <= MAX_CHECK_DEGREE; degree++)
        starts[degree + 1] += starts[degree];
    for (uint32_t row = 0; row < matrix->rows; row++)
        (*order)[starts[matrix_degree(matrix, row)]++] = row;
    return STATUS_OK;
}

/* ---- Quasi-cyclic matrices ---- */

enum { CANDIDATE_ROWS = 128 };

/* A row has more to tell a bit whose last update was long ago, above all a bit with few edges. So
 * among the next rows of one degree, the one whose bits have rested most goes first. */
static bool spread_rows(const SparseMatrix *base, uint32_t *order) {
    struct {
        double degree, updated;
    } *columns = calloc(base->columns, sizeof *columns);
    for (size_t i = 0; columns != NULL && i < base->starts[base->rows]; i++)
        columns[base->entries[i] / SHIFT_LIMIT].degree++;
    for (size_t at = 0; columns != NULL && at < base->rows; at++) {
        const size_t degree = matrix_degree(base, order[at]);
        size_t best = at;
        double least = (double)INFINITY;
        for (size_t next = at; next < base->rows && next < at + CANDIDATE_ROWS &&
                               matrix_degree(base, order[next]) == degree;
             next++) {
            double cost = 0.0;
            for (size_t i = 0; i < degree; i++) {
                const size_t c = matrix_row(base, order[next])[i] / SHIFT_LIMIT;
                if (columns[c].updated > 0.0)
                    cost += 1.0 / (((double)at + 1.0 - columns[c].updated) * columns[c].degree *
                                   columns[c].degree);
            }
            best = cost < least ? next : best;
            least = cost < least ? cost : least;
        }
        const uint32_t row = order[best];
        memmove(order + at + 1, order + at, (best - at) * sizeof *order);
        order[at] = row;
        for (size_t i = 0; i < degree; i++)
            columns[matrix_row(base, row)[i] / SHIFT_LIMIT].updated = (double)at + 1.0;
    }
    const bool good = columns != NULL;
    free(columns);
    return good;
}

static uint32_t route_to(const CheckGroups *groups, uint32_t entry) {
    const uint32_t position = groups->positions[entry / SHIFT_LIMIT];
    const uint32_t size = (uint32_t)groups->size;
    return position - position % SHIFT_LIMIT +
           (entry % SHIFT_LIMIT + size - position % SHIFT_LIMIT) % size;
}

/* Twice round, as for any matrix. At first each column has a slot of its own, after any entries'.
 */
static void route_circulants(const SparseMatrix *base, const uint32_t *order, CheckGroups *groups) {
    const bool is_in_place = groups->layout == LAYOUT_IN_PLACE;
    const uint32_t entries = base->starts[base->rows];
    for (uint32_t column = 0; column < base->columns; column++)
        groups->positions[column] = ((is_in_place ? 0 : entries) + column) * SHIFT_LIMIT;
    for (size_t round = 0; round < 2; round++)
        for (uint32_t group = 0, first = 0; group < base->rows; first += groups->degrees[group++]) {
            const uint32_t *row = matrix_row(base, order[group]);
            groups->degrees[group] = (uint8_t)matrix_degree(base, order[group]);
            for (size_t i = 0; i < groups->degrees[group]; i++)
                (round == 0 ? groups->final_routes : groups->routes)[first + i] =
                    round == 0 ? row[i] : route_to(groups, row[i]);
            for (uint32_t i = 0; i < groups->degrees[group]; i++)
                groups->positions[row[i] / SHIFT_LIMIT] =
                    is_in_place ? row[i] : (first + i) * SHIFT_LIMIT + row[i] % SHIFT_LIMIT;
        }
    for (size_t i = 0; i < entries; i++)
        groups->final_routes[i] = route_to(groups, groups->final_routes[i]);
    groups->count = base->rows;
    groups->edges = entries * padded_to_lanes(groups->size);
    groups->slots = ((is_in_place ? 0 : entries) + base->columns) *
                    (padded_to_lanes(groups->size) + CHECK_LANES);
}

static bool note(CheckGroups *groups, Irregularity irregularity) {
    Irregularity *grown =
        realloc(groups->irregularities, (groups->irregularity_count + 1) * sizeof *grown);
    if (grown != NULL)
        (groups->irregularities = grown)[groups->irregularity_count++] = irregularity;
    return grown != NULL;
}

/* A column that a group has twice must be read from another group's slot, and be complete. */
static Status note_irregularities(const bool *is_present, uint32_t group, uint32_t first,
                                  CheckGroups *groups) {
    const uint32_t *routes = groups->routes + first;
    const size_t size = groups->size;
    bool good = true;
    for (uint32_t i = 0; i < groups->degrees[group]; i++) {
        const uint32_t slot = routes[i] / SHIFT_LIMIT;
        for (uint32_t lane = 0; good && lane < size; lane++)
            good = is_present[i * size + lane] ||
                   note(groups, (Irregularity){group, first, first + i, true, lane});
        uint32_t twin = i;
        while (twin-- > 0 && routes[twin] / SHIFT_LIMIT != slot) {
        }
        if (twin > i)
            continue;
        if (slot - first < groups->degrees[group] || memchr(is_present + i * size, false, size) ||
            memchr(is_present + twin * size, false, size))
            return STATUS_INVALID;
        good = good && note(groups, (Irregularity){group, first, first + i, false, first + twin});
    }
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}

static Status lay_out_circulants(const Circulants *circulants, GroupLayout layout,
                                 CheckGroups *groups) {
    const SparseMatrix *base = &circulants->base;
    const size_t entries = base->starts[base->rows];
    const size_t columns = base->columns * circulants->size;
    uint32_t *order = NULL;
    Status status = open_groups(base, layout, circulants->size, groups, &order);
    groups->routes = calloc(entries, sizeof(uint32_t));
    groups->final_routes = calloc(entries, sizeof(uint32_t));
    groups->order = circulants->order != NULL ? calloc(columns, sizeof(uint32_t)) : NULL;
    if (!groups->routes || !groups->final_routes || (circulants->order && !groups->order))
        status = STATUS_NO_MEMORY;
    else if (entries + base->columns > UINT32_MAX / SHIFT_LIMIT)
        status = STATUS_INVALID;
    if (status == STATUS_OK && !spread_rows(base, order))
        status = STATUS_NO_MEMORY;
    if (status == STATUS_OK)
        route_circulants(base, order, groups);
    if (status == STATUS_OK && circulants->order != NULL)
        memcpy(groups->order, circulants->order, columns * sizeof(uint32_t));
    for (uint32_t group = 0, first = 0;
         status == STATUS_OK && circulants->is_present != NULL && group < groups->count;
         first += groups->degrees[group++])
        status = note_irregularities(circulants->is_present +
                                         base->starts[order[group]] * circulants->size,
                                     group, first, groups);
    free(order);
    return status;
}

Status check_groups_of_circulants(const Circulants *circulants, CheckGroups *groups) {
    return lay_out_circulants(circulants, LAYOUT_CYCLIC, groups);
}

Status check_groups_make(const SparseMatrix *matrix, const uint8_t *shifts, CheckGroups *groups) {
    *groups = (CheckGroups){0};
    if (shifts == NULL) {
        uint32_t *order = NULL;
        Status status = open_groups(matrix, LAYOUT_GATHERED, CHECK_LANES, groups, &order);
        status = status == STATUS_OK && !pack(matrix, order, groups) ? STATUS_NO_MEMORY : status;
        free(order);
        return status;
    }
    Circulants lifted = {.size = CHECK_LANES, .base = *matrix};
    uint32_t *entries = lifted.base.entries = calloc(matrix->starts[matrix->rows], sizeof *entries);
    for (size_t i = 0; entries != NULL && i < matrix->starts[matrix->rows]; i++)
        entries[i] = matrix->entries[i] * SHIFT_LIMIT + shifts[i];
    const Status status =
        entries != NULL ? lay_out_circulants(&lifted, LAYOUT_IN_PLACE, groups) : STATUS_NO_MEMORY;
    free(entries);
    return status;
}

void check_groups_free(CheckGroups *groups) {
    free(groups->degrees);
    free(groups->routes);
    free(groups->final_routes);
    free(groups->positions);
    free(groups->order);
    free(groups->irregularities);
    *groups = (CheckGroups){0};
}
