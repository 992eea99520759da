#include "models/ldpc/code.h"

#include <stdlib.h>
#include <string.h>

Status code_assemble(Status status, Code draft, bool is_triangular, Code **code) {
    Code *self = *code = malloc(sizeof *self);
    if (self == NULL) {
        matrix_free(&draft.checks);
        free(draft.shifts);
        check_groups_free(&draft.groups);
        return STATUS_NO_MEMORY;
    }
    *self = draft;
    self->columns = self->checks.columns * (self->shifts != NULL ? CHECK_LANES : 1U);
    if (status == STATUS_OK && self->groups.count == 0)
        status = check_groups_make(&self->checks, self->shifts, &self->groups);
    if (status == STATUS_OK && self->shifts == NULL)
        status = encoder_create(&self->checks, is_triangular, &self->encoder);
    if (status != STATUS_OK) {
        code_destroy(self);
        *code = NULL;
    } else if (self->encoder != NULL) {
        self->information_columns = encoder_columns(self->encoder, &self->information);
    }
    return status;
}

/* Puncturing moves columns, so the circulants are looked for in the matrix as it was given. */
Status code_from_matrix(const SparseMatrix *checks, const bool *is_punctured, Code **code) {
    Code draft = {0};
    Circulants circulants = {0};
    for (size_t column = 0; column < checks->columns; column++)
        draft.first_sent += is_punctured[column];
    draft.distinct = draft.block = checks->columns - draft.first_sent;
    uint32_t *new_columns = calloc(checks->columns + 1, sizeof *new_columns);
    Status status = new_columns != NULL ? matrix_move_columns_first(checks, is_punctured,
                                                                    new_columns, &draft.checks)
                                        : STATUS_NO_MEMORY;
    if (status == STATUS_OK)
        status = circulants_find(checks, new_columns, &circulants);
    if (status == STATUS_OK && circulants.size > 0)
        status = check_groups_of_circulants(&circulants, &draft.groups);
    if (status == STATUS_INVALID) {
        check_groups_free(&draft.groups);
        status = STATUS_OK;
    }
    circulants_free(&circulants);
    free(new_columns);
    return code_assemble(status, draft, false, code);
}

Status code_without_checks(size_t information, size_t block, Code **code) {
    Code draft = {.distinct = information, .block = block};
    const Status status =
        information > 0 ? matrix_allocate(&draft.checks, 0, information, 0) : STATUS_INVALID;
    return code_assemble(status, draft, true, code);
}

typedef struct {
    uint8_t lanes[CHECK_LANES];
} Column;

/* The sum of a base row's bits, but for its last `skipped` entries. */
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

/* Runs the accumulator in each lane on its own, from `carry`, and returns where it ends. */
static Column accumulate(const Code *code, Column carry, uint8_t *word, uint8_t *parity) {
    for (size_t row = 0; row < code->core_checks; row++) {
        const Column sum = sum_row(code, row, 2, word);
        for (size_t lane = 0; lane < CHECK_LANES; lane++)
            carry.lanes[lane] ^= sum.lanes[lane];
        memcpy(parity + row * CHECK_LANES, carry.lanes, CHECK_LANES);
    }
    return carry;
}

/* The accumulator runs down the core's rows in lane 0, then in lane 1, and so on, and is
 * tail-biting. That takes an even number of ones in all, which the bit after the information
 * ensures. */
static void lifted_encode(const Code *code, uint8_t *word) {
    uint8_t *parity = word + code->columns - code->checks.rows * CHECK_LANES;
    uint8_t *even_parity_bit = word + code->known + code->information;
    Column carry = {{0}};
    memset(word, 0, code->known);
    *even_parity_bit = 0;
    for (int round = 0; round < 2; round++) {
        const Column ends = accumulate(code, (Column){{0}}, word, parity);
        for (size_t lane = 1; lane < CHECK_LANES; lane++)
            carry.lanes[lane] = carry.lanes[lane - 1] ^ ends.lanes[lane - 1];
        *even_parity_bit ^= carry.lanes[CHECK_LANES - 1] ^ ends.lanes[CHECK_LANES - 1];
        if (*even_parity_bit == 0)
            break;
    }
    for (size_t row = 0; row < code->core_checks; row++)
        for (size_t lane = 0; lane < CHECK_LANES; lane++)
            parity[row * CHECK_LANES + lane] ^= carry.lanes[lane];
    for (size_t row = code->core_checks; row < code->checks.rows; row++)
        memcpy(parity + row * CHECK_LANES, sum_row(code, row, 1, word).lanes, CHECK_LANES);
}

void code_encode(const Code *code, uint8_t *word) {
    if (code->encoder != NULL)
        encoder_run(code->encoder, word);
    else
        lifted_encode(code, word);
}

/* Puts each of the lowest 8 bits into a byte of its own. */
static uint64_t spread_bits(uint64_t bits) {
    const uint64_t in_place =
        (bits & 0xFFU) * UINT64_C(0x0101010101010101) & UINT64_C(0x8040201008040201);
    return (in_place + UINT64_C(0x7F7F7F7F7F7F7F7F)) >> 7 & UINT64_C(0x0101010101010101);
}

void code_draw(const Code *code, Random randoms[WORDS_AT_ONCE], uint8_t *restrict words) {
    const Code local = *code; /* stays in registers */
    uint64_t bits[WORDS_AT_ONCE] = {0};
    for (size_t first = 0; first < local.information; first += 8) {
        uint64_t bytes = 0;
        for (unsigned number = 0; number < WORDS_AT_ONCE; number++) {
            bits[number] = first % 64 == 0 ? random_next(&randoms[number]) : bits[number] >> 8;
            bytes |= spread_bits(bits[number]) << number;
        }
        for (size_t bit = first; bit < first + 8 && bit < local.information; bit++, bytes >>= 8)
            words[code_information_column(&local, bit)] = (uint8_t)bytes;
    }
    code_encode(code, words);
}

void code_take_word(const Code *code, const uint8_t *words, unsigned number, uint8_t *word) {
    const size_t columns = code->columns;
    for (size_t column = 0; column < columns; column++)
        word[column] = words[column] >> number & 1U;
}

void code_draw_word(const Code *code, Random *random, uint8_t *word) {
    for (size_t bit = 0; bit < code->information; bit++)
        word[code_information_column(code, bit)] = random_next(random) & 1U;
    code_encode(code, word);
}

size_t code_bit_errors(const Code *code, const uint8_t *sent, const uint8_t *decided) {
    size_t errors = 0;
    if (memcmp(sent, decided, code->columns) == 0)
        return 0;
    for (size_t bit = 0; bit < code->information; bit++) {
        const size_t column = code_information_column(code, bit);
        errors += sent[column] != decided[column];
    }
    return errors;
}

Status code_expand(const Code *code, SparseMatrix *matrix) {
    const SparseMatrix *base = &code->checks;
    const uint32_t lift = code->shifts != NULL ? CHECK_LANES : 1;
    const Status status = matrix_allocate(matrix, base->rows * lift, code->columns,
                                          (size_t)base->starts[base->rows] * lift);
    for (uint32_t row = 0, used = 0; status == STATUS_OK && row < matrix->rows;
         matrix->starts[++row] = used)
        for (size_t i = base->starts[row / lift]; i < base->starts[row / lift + 1]; i++)
            matrix->entries[used++] =
                base->entries[i] * lift + (lift > 1 ? (row + code->shifts[i]) % lift : 0);
    return status;
}

void code_destroy(Code *code) {
    if (code == NULL)
        return;
    encoder_destroy(code->encoder);
    check_groups_free(&code->groups);
    matrix_free(&code->checks);
    free(code->shifts);
    free(code);
}

static bool count_degrees(const SparseMatrix *matrix, size_t punctured, NodeClass *classes,
                          size_t *count) {
    *count = 0;
    for (size_t row = 0; row < matrix->rows; row++) {
        const double degree = (double)matrix_degree(matrix, row);
        size_t i = 0;
        while (i < *count && classes[i].degrees[0] != degree)
            i++;
        if (i == MAX_NODE_CLASSES)
            return false;
        if (i == *count)
            classes[(*count)++] = (NodeClass){.degrees = {degree}};
        classes[i].punctured += ((row < punctured) - classes[i].punctured) / ++classes[i].count;
    }
    return true;
}

Status code_ensemble(const Code *code, Ensemble *ensemble) {
    SparseMatrix by_bit;
    Status status = matrix_transpose(&code->checks, &by_bit);
    if (status == STATUS_OK &&
        !(count_degrees(&by_bit, code->first_sent, ensemble->variables,
                        &ensemble->variable_classes) &&
          count_degrees(&code->checks, 0, ensemble->checks, &ensemble->check_classes)))
        status = STATUS_INVALID;
    matrix_free(&by_bit);
    return status;
}
