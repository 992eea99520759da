#include "models/ldpc/encoder.h"

#include <stdlib.h>
#include <string.h>

/* This is encoding by approximate triangulation, as Richardson and Urbanke describe it.
 *
 * A column that is in just one of the remaining checks can be defined by that check, after all
 * others have been dealt with. Peeling such columns off leaves an order in which each check defines
 * one bit from earlier ones. When no column is in just one check, a few checks are set aside so
 * that one is. Their number is the gap. As equations in the columns that are still free, they form
 * a small dense system; Gaussian elimination finds its rank, and the free columns ("pivots") that
 * solve it.
 *
 * The lab's own codes have a gap of 0, so they encode in one pass. */

enum { WORD_BITS = 64, MOST_WORDS = (MAX_DENSE_CHECKS + WORD_BITS - 1) / WORD_BITS };

typedef struct {
    uint32_t row, column;
} Step;

struct Encoder {
    const SparseMatrix *matrix;
    Step *steps; /* the last is carried out first */
    size_t step_count;
    uint32_t *columns; /* of information */
    size_t information;

    uint32_t gap_checks[MAX_DENSE_CHECKS];
    size_t gap, words;
    uint32_t pivots[MAX_DENSE_CHECKS];
    size_t rank;
    /* For each check set aside: a syndrome whose lowest set bit is that one, or zero, followed by
     * the set of pivots that makes it. */
    uint64_t *basis;
};

typedef struct {
    SparseMatrix by_column;
    uint32_t *degrees; /* of each column, in the remaining checks */
    uint32_t *ready;   /* columns whose degree has fallen to 1 */
    size_t ready_count;
    bool *is_removed; /* a row */
} Peeling;

static void remove_row(const SparseMatrix *matrix, Peeling *peeling, uint32_t row) {
    peeling->is_removed[row] = true;
    for (size_t i = 0; i < matrix_degree(matrix, row); i++)
        if (--peeling->degrees[matrix_row(matrix, row)[i]] == 1)
            peeling->ready[peeling->ready_count++] = matrix_row(matrix, row)[i];
}

static uint32_t remaining_row_of(const Peeling *peeling, size_t column) {
    const uint32_t *row = matrix_row(&peeling->by_column, column);
    while (peeling->is_removed[*row])
        row++;
    return *row;
}

/* SIZE_MAX when no checks remain. */
static size_t least_degree_column(const Peeling *peeling) {
    size_t best = SIZE_MAX;
    uint32_t least = UINT32_MAX;
    for (size_t column = peeling->by_column.rows; column-- > 0 && least > 2;)
        if (peeling->degrees[column] > 0 && peeling->degrees[column] < least) {
            least = peeling->degrees[column];
            best = column;
        }
    return best;
}

static Status peel(Encoder *self, Peeling *peeling) {
    for (size_t column = 0; column < self->matrix->columns; column++) {
        peeling->degrees[column] = (uint32_t)matrix_degree(&peeling->by_column, column);
        if (peeling->degrees[column] == 1)
            peeling->ready[peeling->ready_count++] = (uint32_t)column;
    }
    for (;;) {
        const size_t column = peeling->ready_count > 0 ? peeling->ready[--peeling->ready_count]
                                                       : least_degree_column(peeling);
        if (column == SIZE_MAX)
            return STATUS_OK;
        if (peeling->degrees[column] == 0)
            continue;
        const uint32_t row = remaining_row_of(peeling, column);
        if (peeling->degrees[column] == 1)
            self->steps[self->step_count++] = (Step){row, (uint32_t)column};
        else if (self->gap < MAX_DENSE_CHECKS)
            self->gap_checks[self->gap++] = row;
        else
            return STATUS_INVALID;
        remove_row(self->matrix, peeling, row);
    }
}

static Status find_order(Encoder *self) {
    const SparseMatrix *matrix = self->matrix;
    Peeling peeling = {.degrees = calloc(matrix->columns, sizeof(uint32_t)),
                       .ready = calloc(matrix->columns, sizeof(uint32_t)),
                       .is_removed = calloc(matrix->rows, sizeof(bool))};
    Status status = matrix_transpose(matrix, &peeling.by_column);
    if (status == STATUS_OK)
        status = peeling.degrees && peeling.ready && peeling.is_removed ? peel(self, &peeling)
                                                                        : STATUS_NO_MEMORY;
    matrix_free(&peeling.by_column);
    free(peeling.degrees);
    free(peeling.ready);
    free(peeling.is_removed);
    return status;
}

static void add_words(uint64_t *restrict sum, const uint64_t *restrict part, size_t count) {
    for (size_t i = 0; i < count; i++)
        sum[i] ^= part[i];
}

static void flip(uint64_t *words, size_t bit) {
    words[bit / WORD_BITS] ^= UINT64_C(1) << (bit % WORD_BITS);
}

/* Clears what it can of a syndrome, noting the pivots used after it. Returns the lowest bit that
 * it cannot clear, or SIZE_MAX. */
static size_t reduce(const Encoder *self, uint64_t *pair) {
    for (size_t word = 0; word < self->words; word++)
        while (pair[word] != 0) {
            const size_t bit = word * WORD_BITS + (size_t)__builtin_ctzll(pair[word]);
            const uint64_t *entry = self->basis + bit * 2 * self->words;
            if (entry[word] == 0)
                return bit;
            add_words(pair + word, entry + word, 2 * self->words - word);
        }
    return SIZE_MAX;
}

/* Finds each column's syndrome on the checks set aside, once the steps have followed from it. */
static void find_syndromes(const Encoder *self, uint64_t *syndromes) {
    const SparseMatrix *matrix = self->matrix;
    for (size_t check = 0; check < self->gap; check++)
        for (size_t i = 0; i < matrix_degree(matrix, self->gap_checks[check]); i++)
            flip(syndromes + matrix_row(matrix, self->gap_checks[check])[i] * self->words, check);
    for (const Step *step = self->steps; step < self->steps + self->step_count; step++)
        for (size_t i = 0; i < matrix_degree(matrix, step->row); i++)
            if (matrix_row(matrix, step->row)[i] != step->column)
                add_words(syndromes + matrix_row(matrix, step->row)[i] * self->words,
                          syndromes + step->column * self->words, self->words);
}

static void choose_information(Encoder *self, uint64_t *syndromes, bool *is_parity) {
    for (size_t i = 0; i < self->step_count; i++)
        is_parity[self->steps[i].column] = true;
    if (self->gap > 0)
        find_syndromes(self, syndromes);
    for (uint32_t column = 0; column < self->matrix->columns; column++) {
        uint64_t pair[2 * MOST_WORDS] = {0};
        if (is_parity[column])
            continue;
        memcpy(pair, syndromes + column * self->words, self->words * sizeof *pair);
        const size_t bit = self->rank < self->gap ? reduce(self, pair) : SIZE_MAX;
        if (bit == SIZE_MAX) {
            self->columns[self->information++] = column;
            continue;
        }
        flip(pair + self->words, self->rank);
        self->pivots[self->rank++] = column;
        memcpy(self->basis + bit * 2 * self->words, pair, 2 * self->words * sizeof *pair);
    }
}

static Status eliminate(Encoder *self) {
    self->words = (self->gap + WORD_BITS - 1) / WORD_BITS;
    self->basis = calloc(self->gap * 2 * self->words + 1, sizeof(uint64_t));
    uint64_t *syndromes = calloc(self->matrix->columns * self->words + 1, sizeof *syndromes);
    bool *is_parity = calloc(self->matrix->columns + 1, sizeof *is_parity);
    const bool allocated = self->basis != NULL && syndromes != NULL && is_parity != NULL;
    if (allocated)
        choose_information(self, syndromes, is_parity);
    free(syndromes);
    free(is_parity);
    return allocated ? STATUS_OK : STATUS_NO_MEMORY;
}

Status encoder_create(const SparseMatrix *matrix, bool is_triangular, Encoder **encoder) {
    Encoder *self = *encoder = calloc(1, sizeof *self);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    self->matrix = matrix;
    self->steps = calloc(matrix->rows + 1, sizeof(Step));
    self->columns = calloc(matrix->columns, sizeof(uint32_t));
    Status status = self->steps != NULL && self->columns != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    for (size_t row = matrix->rows; status == STATUS_OK && is_triangular && row-- > 0;)
        self->steps[self->step_count++] =
            (Step){(uint32_t)row, matrix->entries[matrix->starts[row + 1] - 1]};
    if (status == STATUS_OK && !is_triangular)
        status = find_order(self);
    if (status == STATUS_OK)
        status = eliminate(self);
    if (status != STATUS_OK) {
        encoder_destroy(self);
        *encoder = NULL;
    }
    return status;
}

void encoder_destroy(Encoder *encoder) {
    if (encoder == NULL)
        return;
    free(encoder->steps);
    free(encoder->columns);
    free(encoder->basis);
    free(encoder);
}

const uint32_t *encoder_columns(const Encoder *encoder, size_t *count) {
    *count = encoder->information;
    return encoder->columns;
}

/* The bit's old value is in the parity too, and so cancels. */
static void substitute(const Encoder *self, uint8_t *word) {
    for (size_t i = self->step_count; i-- > 0;)
        word[self->steps[i].column] ^= matrix_parity(self->matrix, self->steps[i].row, word);
}

/* Sets the pivots in the word with this number, from the parities of the checks set aside. */
static void solve_pivots(const Encoder *self, const uint8_t *parities, unsigned number,
                         uint8_t *word) {
    uint64_t pair[2 * MOST_WORDS];
    memset(pair, 0, 2 * self->words * sizeof *pair);
    for (size_t check = 0; check < self->gap; check++)
        pair[check / WORD_BITS] |= (uint64_t)(parities[check] >> number & 1U) << check % WORD_BITS;
    reduce(self, pair);
    for (size_t i = 0; i < self->rank; i++)
        word[self->pivots[i]] |=
            (uint8_t)((pair[self->words + i / WORD_BITS] >> i % WORD_BITS & 1U) << number);
}

void encoder_run(const Encoder *encoder, uint8_t *word) {
    uint8_t parities[MAX_DENSE_CHECKS];
    unsigned unsolved = 0;
    for (size_t i = 0; i < encoder->rank; i++)
        word[encoder->pivots[i]] = 0;
    substitute(encoder, word);
    if (encoder->rank == 0)
        return;
    for (size_t check = 0; check < encoder->gap; check++)
        unsolved |= parities[check] =
            matrix_parity(encoder->matrix, encoder->gap_checks[check], word);
    for (unsigned number = 0; number < WORDS_AT_ONCE; number++)
        if (unsolved >> number & 1U)
            solve_pivots(encoder, parities, number, word);
    substitute(encoder, word);
}
