#include "models/ldpc/lifted.h"

#include <stdlib.h>
#include <string.h>

/* Cycles of six are looked for among bits of low degree, and only in a base this small. */
enum { LOW_DEGREE = 6, SMALL_BASE = 6000, FOUR_CYCLE = 64, UNSET = 0xff };

typedef struct {
    Code *code;
    SparseMatrix entries_of; /* for each column, its places in the base's entries */
    uint32_t *rows;          /* an entry */
    uint32_t *targets;       /* a row: 1 plus which of the present column's edges goes there */
    uint32_t (*harms)[CHECK_LANES]; /* for each of those edges and each shift */
} Chooser;

static uint32_t weight_of(const Chooser *chooser, uint32_t column) {
    const size_t degree = matrix_degree(&chooser->entries_of, column);
    return degree <= 3 ? 4 : degree <= LOW_DEGREE ? 2 : 1;
}

/* Lane 0 of the present column has reached lane `lane` of the row of entry `from`. Goes on through
 * one more bit, and notes the shift that would lead back. */
static void walk(const Chooser *chooser, size_t from, uint32_t lane, uint32_t weight,
                 void (*further)(const Chooser *, size_t, uint32_t, uint32_t)) {
    const SparseMatrix *base = &chooser->code->checks;
    const uint8_t *shifts = chooser->code->shifts;
    const uint32_t row = chooser->rows[from];
    for (size_t in = base->starts[row]; in < base->starts[row + 1]; in++) {
        const uint32_t column = base->entries[in];
        const uint32_t own = weight_of(chooser, column);
        const uint32_t *entries = matrix_row(&chooser->entries_of, column);
        if (in == from || shifts[in] == UNSET || (weight < FOUR_CYCLE && own == 1))
            continue;
        for (size_t i = 0; i < matrix_degree(&chooser->entries_of, column); i++) {
            const uint32_t reached = lane + shifts[in] - shifts[entries[i]];
            const uint32_t target = chooser->targets[chooser->rows[entries[i]]];
            if (entries[i] == in || shifts[entries[i]] == UNSET)
                continue;
            if (target > 0)
                chooser->harms[target - 1][(0 - reached) % CHECK_LANES] += weight * own;
            if (further != NULL && own > 1)
                further(chooser, entries[i], reached, own);
        }
    }
}

static void walk_on(const Chooser *chooser, size_t from, uint32_t lane, uint32_t weight) {
    walk(chooser, from, lane, weight, NULL);
}

static void choose_column(const Chooser *chooser, size_t column, Random *random) {
    const uint32_t *entries = matrix_row(&chooser->entries_of, column);
    const size_t degree = matrix_degree(&chooser->entries_of, column);
    uint8_t *shifts = chooser->code->shifts;
    memset(chooser->harms, 0, degree * sizeof *chooser->harms);
    for (size_t i = 0; i < degree; i++)
        chooser->targets[chooser->rows[entries[i]]] = (uint32_t)i + 1;
    for (size_t i = 0; i < degree; i++) {
        const size_t start = random_next(random) % CHECK_LANES;
        size_t best = start;
        for (size_t shift = start; shift < start + CHECK_LANES; shift++)
            best = chooser->harms[i][shift % CHECK_LANES] < chooser->harms[i][best]
                       ? shift % CHECK_LANES
                       : best;
        shifts[entries[i]] = shifts[entries[i]] == UNSET ? (uint8_t)best : shifts[entries[i]];
        if (i + 1 < degree)
            walk(chooser, entries[i], 0U - shifts[entries[i]], FOUR_CYCLE,
                 chooser->code->checks.columns < SMALL_BASE ? walk_on : NULL);
    }
    for (size_t i = 0; i < degree; i++)
        chooser->targets[chooser->rows[entries[i]]] = 0;
}

/* A row ends with its own parity bit, and in the core with the accumulator's bit before that. */
Status lifted_choose_shifts(Code *code, Random *random, const StopFlag *stop) {
    const SparseMatrix *base = &code->checks;
    const size_t entries = base->starts[base->rows];
    Chooser chooser = {code,
                       {0},
                       calloc(entries, sizeof(uint32_t)),
                       calloc(base->rows, sizeof(uint32_t)),
                       calloc(base->rows, sizeof *chooser.harms)};
    uint32_t *singles = calloc(entries + 1, sizeof *singles);
    code->shifts = malloc(entries);
    Status status = chooser.rows && chooser.targets && chooser.harms && singles && code->shifts
                        ? STATUS_OK
                        : STATUS_NO_MEMORY;
    for (uint32_t row = 0; status == STATUS_OK && row < base->rows; row++)
        for (uint32_t i = base->starts[row]; i < base->starts[row + 1]; i++) {
            const size_t from_end = base->starts[row + 1] - i;
            chooser.rows[i] = row;
            singles[i + 1] = i + 1;
            code->shifts[i] = from_end > 1U + (row < code->core_checks) ? UNSET
                              : row == 0 && from_end == 2               ? CHECK_LANES - 1
                                                                        : 0;
        }
    if (status == STATUS_OK)
        status = matrix_transpose(&(SparseMatrix){entries, base->columns, singles, base->entries},
                                  &chooser.entries_of);
    for (size_t column = base->columns - base->rows + code->core_checks;
         status == STATUS_OK && column-- > 0;) {
        choose_column(&chooser, column, random);
        status = stop_requested(stop) ? STATUS_CANCELLED : status;
    }
    matrix_free(&chooser.entries_of);
    free(singles);
    free(chooser.rows);
    free(chooser.targets);
    free(chooser.harms);
    return status;
}

typedef struct {
    uint8_t lanes[CHECK_LANES];
} Column;

/* Of a row's entries but the last `skipped`. */
static Column sum_row(const Code *code, size_t row, size_t skipped, const uint8_t *word) {
    Column sum = {{0}};
    for (size_t i = code->checks.starts[row]; i + skipped < code->checks.starts[row + 1]; i++) {
        uint8_t twice[2 * CHECK_LANES];
        memcpy(twice, word + (size_t)code->checks.entries[i] * CHECK_LANES, CHECK_LANES);
        memcpy(twice + CHECK_LANES, twice, CHECK_LANES);
        const uint8_t *rotated = twice + code->shifts[i];
        for (size_t lane = 0; lane < CHECK_LANES; lane++)
            sum.lanes[lane] ^= rotated[lane];
    }
    return sum;
}

/* Each lane on its own, from `carry`. */
static Column accumulate(const Code *code, Column carry, uint8_t *word, uint8_t *parity) {
    for (size_t row = 0; row < code->core_checks; row++) {
        const Column sum = sum_row(code, row, 2, word);
        for (size_t lane = 0; lane < CHECK_LANES; lane++)
            carry.lanes[lane] ^= sum.lanes[lane];
        memcpy(parity + row * CHECK_LANES, carry.lanes, CHECK_LANES);
    }
    return carry;
}

void lifted_encode(const Code *code, uint8_t *word) {
    uint8_t *parity = word + code->columns - code->checks.rows * CHECK_LANES;
    uint8_t *balance = word + code->known + code->information;
    Column carry = {{0}};
    memset(word, 0, code->known);
    for (*balance = 0; *balance <= 1; ++*balance) {
        const Column ends = accumulate(code, (Column){{0}}, word, parity);
        for (size_t lane = 1; lane < CHECK_LANES; lane++)
            carry.lanes[lane] = carry.lanes[lane - 1] ^ ends.lanes[lane - 1];
        if (carry.lanes[CHECK_LANES - 1] == ends.lanes[CHECK_LANES - 1])
            break;
    }
    for (size_t row = 0; row < code->core_checks; row++)
        for (size_t lane = 0; lane < CHECK_LANES; lane++)
            parity[row * CHECK_LANES + lane] ^= carry.lanes[lane];
    for (size_t row = code->core_checks; row < code->checks.rows; row++)
        memcpy(parity + row * CHECK_LANES, sum_row(code, row, 1, word).lanes, CHECK_LANES);
}
