#include "models/ldpc/code.h"

#include "models/ldpc/construct.h"
#include "models/ldpc/lifted.h"

#include <stdlib.h>
#include <string.h>

/* Takes over the matrix and shifts of the draft. */
static Status assemble(Status status, Code draft, bool is_triangular, Code **code) {
    Code *self = *code = malloc(sizeof *self);
    if (self == NULL) {
        matrix_free(&draft.checks);
        free(draft.shifts);
        return STATUS_NO_MEMORY;
    }
    *self = draft;
    self->columns = self->checks.columns * (self->shifts != NULL ? CHECK_LANES : 1U);
    if (status == STATUS_OK)
        status = check_groups_make(&self->checks, self->shifts, &self->groups);
    if (status == STATUS_OK && self->shifts == NULL)
        status = encoder_create(&self->checks, is_triangular, &self->encoder);
    if (status != STATUS_OK) {
        code_destroy(self);
        *code = NULL;
    } else if (self->encoder != NULL) {
        self->information = encoder_information(self->encoder);
    }
    return status;
}

Status code_from_matrix(SparseMatrix *checks, size_t punctured, Code **code) {
    const size_t block = checks->columns - punctured;
    const Code draft = {
        .checks = *checks, .first_sent = punctured, .distinct = block, .block = block};
    *checks = (SparseMatrix){0};
    return assemble(STATUS_OK, draft, false, code);
}

Status code_from_family(size_t information, size_t block, uint64_t seed, const StopFlag *stop,
                        Code **code) {
    return code_from_design(NULL, information, block, seed, stop, code);
}

Status code_from_design(const Design *design, size_t information, size_t block, uint64_t seed,
                        const StopFlag *stop, Code **code) {
    if (information <= MOST_REPEATED_BITS)
        return code_without_checks(information, block, code);
    Code draft = {.information = information,
                  .distinct = family_distinct_bits(information, block),
                  .block = block};
    const Status status = construct_code(design, seed, stop, &draft);
    return assemble(status, draft, true, code);
}

Status code_without_checks(size_t information, size_t block, Code **code) {
    Code draft = {.distinct = information, .block = block};
    const Status status =
        information > 0 ? matrix_allocate(&draft.checks, 0, information, 0) : STATUS_INVALID;
    return assemble(status, draft, true, code);
}

void code_encode(const Code *code, uint8_t *word) {
    if (code->encoder != NULL)
        encoder_run(code->encoder, word);
    else
        lifted_encode(code, word);
}

void code_draw(const Code *code, Random *random, uint8_t *restrict word) {
    const uint32_t *columns = code->encoder != NULL ? encoder_columns(code->encoder) : NULL;
    uint64_t pool = 0;
    for (size_t bit = 0; bit < code->information; bit++, pool >>= 1) {
        pool = bit % 64 == 0 ? random_next(random) : pool;
        word[columns != NULL ? columns[bit] : code->known + bit] = pool & 1U;
    }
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
