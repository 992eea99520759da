/* Finds the circulants in a sparse matrix, so that it can be decoded as a quasi-cyclic code. */
#include "models/ldpc/matrix.h"

#include <stdlib.h>
#include <string.h>

/* Smaller blocks fill too few of the decoder's lanes. A missing edge costs as much as a few hundred
 * others. Two circulants in one block are updated at once, as in flooding, which converges more
 * slowly if it is done often. */
enum { SMALLEST_CIRCULANT = 16, EDGES_PER_MISSING = 200, ENTRIES_PER_SUM = 8 };

/* How rows or columns are sorted into blocks. From `first` on, each run of `step` times the size
 * is `step` blocks, interleaved. Those before it are in order. */
typedef struct {
    uint32_t first, step;
} Interleaving;

static uint32_t deinterleaved_place(Interleaving interleaving, uint32_t size, uint32_t index) {
    if (index < interleaving.first || interleaving.step <= 1)
        return index;
    const uint32_t within = (index - interleaving.first) % (interleaving.step * size);
    return index - within + within % interleaving.step * size + within / interleaving.step;
}

typedef struct {
    const SparseMatrix *matrix;
    Circulants *found;
    uint32_t *entry_of; /* for each column of blocks and shift: its latest entry, plus 1 */
    size_t most_edges;  /* the missing ones included */
} CirculantSearch;

/* Adds a check's edges as lane `lane` of the base's last row. False if they do not fit. */
static bool add_check(const CirculantSearch *search, uint32_t row, uint32_t lane,
                      Interleaving columns) {
    SparseMatrix *base = &search->found->base;
    const uint32_t size = (uint32_t)search->found->size;
    const uint32_t first = base->starts[base->rows - 1];
    uint32_t *end = &base->starts[base->rows];
    for (size_t i = 0; i < matrix_degree(search->matrix, row); i++) {
        const uint32_t place =
            deinterleaved_place(columns, size, matrix_row(search->matrix, row)[i]);
        const uint32_t shift = place % size + (place % size < lane ? size : 0) - lane;
        const uint32_t value = place / size * SHIFT_LIMIT + shift;
        uint32_t *entry = &search->entry_of[place / size * size + shift];
        if (*entry <= first || *entry > *end || base->entries[*entry - 1] != value) {
            if (*end - first == MAX_CHECK_DEGREE || (size_t)(*end + 1) * size > search->most_edges)
                return false;
            memset(search->found->is_present + (size_t)*end * size, false, size);
            base->entries[*end] = value;
            *entry = ++*end;
        }
        search->found->is_present[(size_t)(*entry - 1) * size + lane] = true;
    }
    return true;
}

static bool fits(const CirculantSearch *search, uint32_t row_step, Interleaving columns) {
    SparseMatrix *base = &search->found->base;
    const uint32_t size = (uint32_t)search->found->size;
    size_t edges = 0;
    size_t sums = 0;
    base->columns = search->matrix->columns / size;
    base->rows = 0;
    for (uint32_t block = 0; block < search->matrix->rows / size; block++) {
        base->starts[++base->rows] = base->starts[block];
        for (uint32_t lane = 0; lane < size; lane++) {
            const uint32_t row = (block / row_step * size + lane) * row_step + block % row_step;
            edges += matrix_degree(search->matrix, row);
            if (!add_check(search, row, lane, columns))
                return false;
        }
        if ((size_t)base->starts[block + 1] * size - edges > search->most_edges / EDGES_PER_MISSING)
            return false;
        for (size_t i = base->starts[block]; i < base->starts[block + 1]; i++)
            for (size_t j = base->starts[block]; j < i; j++)
                sums += base->entries[i] / SHIFT_LIMIT == base->entries[j] / SHIFT_LIMIT;
    }
    return sums * ENTRIES_PER_SUM <= base->starts[base->rows];
}

/* A block is also made of smaller circulants, if its rows and columns are interleaved alike. That
 * separates the circulants of a sum. In DVB's codes only the rows and the parity bits are
 * interleaved, and a code can also be written with all of both interleaved. */
static bool fits_somehow(const CirculantSearch *search, Interleaving *columns) {
    const uint32_t size = (uint32_t)search->found->size;
    const uint32_t rows = (uint32_t)search->matrix->rows / size;
    const uint32_t blocks = (uint32_t)search->matrix->columns / size;
    if (rows == 0)
        return false;
    for (uint32_t step = 1; step <= rows; step++)
        if (rows % step == 0 && blocks % step == 0 &&
            fits(search, step, *columns = (Interleaving){0, step}))
            return true;
    return (blocks >= rows &&
            fits(search, rows, *columns = (Interleaving){(blocks - rows) * size, rows})) ||
           fits(search, rows, *columns = (Interleaving){0, blocks});
}

Status circulants_find(const SparseMatrix *matrix, const uint32_t *new_columns,
                       Circulants *circulants) {
    const size_t edges = matrix->starts[matrix->rows];
    const CirculantSearch search = {matrix, circulants, calloc(matrix->columns, sizeof(uint32_t)),
                                    edges + edges / EDGES_PER_MISSING};
    *circulants = (Circulants){.is_present = malloc(search.most_edges + 1),
                               .order = calloc(matrix->columns, sizeof(uint32_t))};
    Status status = matrix_allocate(&circulants->base, matrix->rows / SMALLEST_CIRCULANT, 0,
                                    search.most_edges / SMALLEST_CIRCULANT);
    if (search.entry_of == NULL || circulants->is_present == NULL || circulants->order == NULL)
        status = STATUS_NO_MEMORY;
    Interleaving columns = {0, 1};
    for (size_t size = edges > 0 ? SHIFT_LIMIT : 0;
         status == STATUS_OK && circulants->size == 0 && size >= SMALLEST_CIRCULANT; size--) {
        circulants->size = size;
        if (matrix->rows % size != 0 || matrix->columns % size != 0 ||
            !fits_somehow(&search, &columns))
            circulants->size = 0;
    }
    bool is_in_order = true;
    for (uint32_t column = 0;
         status == STATUS_OK && circulants->size > 0 && column < matrix->columns; column++) {
        const uint32_t place = deinterleaved_place(columns, (uint32_t)circulants->size, column);
        circulants->order[place] = new_columns[column];
        is_in_order &= place == new_columns[column];
    }
    if (is_in_order) {
        free(circulants->order);
        circulants->order = NULL;
    }
    free(search.entry_of);
    return status;
}

void circulants_free(Circulants *circulants) {
    matrix_free(&circulants->base);
    free(circulants->is_present);
    free(circulants->order);
    *circulants = (Circulants){0};
}
