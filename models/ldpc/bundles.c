/* The checks are taken from the shortest up, and each goes into the first open bundle that has none
 * of its bits. Every bit keeps a mask of the open bundles that it is in. */
#include "models/ldpc/bundles.h"

#include <stdlib.h>

enum { OPEN_BUNDLES = 32 };

typedef struct {
    const SparseMatrix *matrix;
    Bundles *bundles;
    size_t capacity; /* of bundles->bits */
    uint32_t *masks;
    uint32_t rows[OPEN_BUNDLES][CHECK_LANES];
    size_t sizes[OPEN_BUNDLES];
} Packer;

static bool close_bundle(Packer *packer, size_t open) {
    const SparseMatrix *matrix = packer->matrix;
    Bundles *bundles = packer->bundles;
    const size_t size = packer->sizes[open];
    const size_t degree = size > 0 ? matrix_degree(matrix, packer->rows[open][size - 1]) : 0;
    if (degree == 0)
        return true;
    if (bundles->edges + degree * CHECK_LANES > packer->capacity) {
        packer->capacity += packer->capacity / 4 + degree * CHECK_LANES;
        uint32_t *grown = realloc(bundles->bits, packer->capacity * sizeof *grown);
        if (grown == NULL)
            return false;
        bundles->bits = grown;
    }
    for (size_t edge = 0; edge < degree; edge++)
        for (size_t lane = 0; lane < CHECK_LANES; lane++) {
            const bool is_real =
                lane < size && edge < matrix_degree(matrix, packer->rows[open][lane]);
            const uint32_t bit = is_real ? matrix_row(matrix, packer->rows[open][lane])[edge]
                                         : (uint32_t)(matrix->columns + lane);
            packer->masks[bit] &= ~(1U << open);
            bundles->bits[bundles->edges++] = bit;
        }
    bundles->degrees[bundles->count++] = (uint8_t)degree;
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
    size_t open = OPEN_BUNDLES;
    for (size_t i = 0; i < OPEN_BUNDLES; i++)
        if ((taken == UINT32_MAX || !(taken >> i & 1U)) &&
            (open == OPEN_BUNDLES || packer->sizes[i] > packer->sizes[open]))
            open = i;
    if (open == OPEN_BUNDLES || (taken == UINT32_MAX && !close_bundle(packer, open)))
        return false;
    for (size_t i = 0; i < degree; i++)
        packer->masks[bits[i]] |= 1U << open;
    packer->rows[open][packer->sizes[open]++] = row;
    return packer->sizes[open] < CHECK_LANES || close_bundle(packer, open);
}

Status bundles_make(const SparseMatrix *matrix, Bundles *bundles) {
    bool has_degree[MAX_CHECK_DEGREE + 1] = {false};
    *bundles = (Bundles){0};
    for (size_t row = 0; row < matrix->rows; row++) {
        if (matrix_degree(matrix, row) > MAX_CHECK_DEGREE)
            return STATUS_INVALID;
        has_degree[matrix_degree(matrix, row)] = true;
    }
    Packer packer = {.matrix = matrix,
                     .bundles = bundles,
                     .capacity = matrix->starts[matrix->rows] + 1024U,
                     .masks = calloc(matrix->columns + CHECK_LANES, sizeof(uint32_t))};
    bundles->degrees = calloc(matrix->rows + 1, sizeof(uint8_t));
    bundles->bits = calloc(packer.capacity, sizeof(uint32_t));
    bool good = packer.masks != NULL && bundles->degrees != NULL && bundles->bits != NULL;
    for (size_t degree = 1; degree <= MAX_CHECK_DEGREE; degree++)
        for (uint32_t row = 0; good && has_degree[degree] && row < matrix->rows; row++)
            if (matrix_degree(matrix, row) == degree)
                good = place(&packer, row);
    for (size_t open = 0; good && open < OPEN_BUNDLES; open++)
        good = close_bundle(&packer, open);
    free(packer.masks);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}

void bundles_free(Bundles *bundles) {
    free(bundles->degrees);
    free(bundles->bits);
    *bundles = (Bundles){0};
}
