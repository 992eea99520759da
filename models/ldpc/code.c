#include "models/ldpc/code.h"

#include "models/ldpc/construct.h"

#include <stdlib.h>

static Status assemble(Status status, SparseMatrix *checks, size_t punctured, bool is_triangular,
                       Code **code) {
    Code *self = *code = status == STATUS_OK ? calloc(1, sizeof *self) : NULL;
    if (self == NULL) {
        matrix_free(checks);
        return status == STATUS_OK ? STATUS_NO_MEMORY : status;
    }
    *self = (Code){.checks = *checks, .punctured = punctured, .block = checks->columns - punctured};
    *checks = (SparseMatrix){0};
    status = bundles_make(&self->checks, &self->bundles);
    if (status == STATUS_OK)
        status = encoder_create(&self->checks, is_triangular, &self->encoder);
    if (status == STATUS_OK) {
        self->information = encoder_information(self->encoder);
    } else {
        code_destroy(self);
        *code = NULL;
    }
    return status;
}

Status code_from_matrix(SparseMatrix *checks, Code **code) {
    return assemble(STATUS_OK, checks, 0, false, code);
}

Status code_from_family(size_t information, size_t block, uint64_t seed, const Cancel *cancel,
                        Code **code) {
    SparseMatrix checks;
    size_t punctured = 0;
    const Design *design = family_design((double)information / (double)block, block);
    const Status status =
        construct_code(design, information, block, seed, cancel, &checks, &punctured);
    return assemble(status, &checks, punctured, true, code);
}

Status code_without_checks(size_t block, Code **code) {
    SparseMatrix checks;
    const Status status = matrix_allocate(&checks, 0, block, 0);
    return assemble(status, &checks, 0, true, code);
}

void code_destroy(Code *code) {
    if (code == NULL)
        return;
    encoder_destroy(code->encoder);
    bundles_free(&code->bundles);
    matrix_free(&code->checks);
    free(code);
}

static bool count_degrees(const SparseMatrix *matrix, NodeClass *classes, size_t *count) {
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
        classes[i].count++;
    }
    return true;
}

Status code_ensemble(const Code *code, Ensemble *ensemble) {
    SparseMatrix by_bit;
    Status status = matrix_transpose(&code->checks, &by_bit);
    if (status == STATUS_OK &&
        !(count_degrees(&by_bit, ensemble->variables, &ensemble->variable_classes) &&
          count_degrees(&code->checks, ensemble->checks, &ensemble->check_classes)))
        status = STATUS_INVALID;
    matrix_free(&by_bit);
    return status;
}
