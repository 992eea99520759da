#include "src/formats/checks.h"

#include "src/base/memory.h"
#include "src/base/utf8.h"
#include "src/formats/grids.h"

#include <stdlib.h>
#include <string.h>

static void finish_file(void *object) {
    CodeFile *file = object;
    free(file->name);
    free(file->base);
    code_destroy(file->code);
}

/* Takes over the matrix. */
static bool make_code(CodeFile *file, SparseMatrix *checks, size_t punctured, Problem *problem) {
    const Status status = code_from_matrix(checks, punctured, &file->code);
    if (status == STATUS_INVALID)
        return reject(problem,
                      "over %d of the checks must be solved together, which is too many to encode",
                      MAX_DENSE_CHECKS);
    if (status != STATUS_OK)
        return system_failure(problem, "%s", status_text(status));
    if (file->code->information > file->code->block)
        return reject(problem, "%zu information bits, but only %zu are left to be sent",
                      file->code->information, file->code->block);
    return file->code->information > 0 ||
           reject(problem,
                  "the checks leave no information bits; the number of columns comes first");
}

static size_t first_line_of_numbers(const char *text, size_t line) {
    for (; *text != '\0' && !is_digit(text[strspn(text, " \t[")]); line++)
        text += line_length(text) + (text[line_length(text)] != '\0');
    return line;
}

const CodeFile *code_file_parse(const char *text, const char *name, size_t first_line,
                                Problem *problem) {
    const GridKind kind = grid_kind(text, name);
    CodeFile *file = shared_new(sizeof *file, finish_file);
    *file = (CodeFile){copy_string(name), NULL, kind == GRID_CYCLIC ? copy_string(text) : NULL};
    utf8_sanitise(file->name);
    SparseMatrix checks;
    size_t punctured = 0;
    const bool good =
        (kind == GRID_NONE ? alist_parse(text, first_line, &checks, problem)
                           : grid_parse(text, kind, first_line, &checks, &punctured, problem)) &&
        (make_code(file, &checks, punctured, problem) ||
         locate(problem, "line %zu", first_line_of_numbers(text, first_line)));
    matrix_free(&checks);
    if (good)
        return file;
    shared_release(file);
    return NULL;
}

void code_file_format(const CodeFile *file, const char *indent, Text *text) {
    if (file->base == NULL)
        alist_format(&file->code->checks, indent, text);
    for (const char *line = file->base; line != NULL && *(line = skip_spaces(line)) != '\0';
         line += line_length(line))
        if (strcspn(line, "#%/\n") > 0)
            text_printf(text, "\n%s%.*s", indent, (int)strcspn(line, "#%/\n"), line);
}

bool code_file_equal(const CodeFile *a, const CodeFile *b) {
    if (a == b || a == NULL || b == NULL)
        return a == b;
    const SparseMatrix *left = &a->code->checks;
    const SparseMatrix *right = &b->code->checks;
    return a->code->block == b->code->block && left->rows == right->rows &&
           left->columns == right->columns &&
           memcmp(left->starts, right->starts, (left->rows + 1) * sizeof(uint32_t)) == 0 &&
           memcmp(left->entries, right->entries, left->starts[left->rows] * sizeof(uint32_t)) == 0;
}

/* A code so small that its checks must be dense, such as Hamming's, is let be. */
Label code_file_warning(const CodeFile *file) {
    const SparseMatrix *checks = &file->code->checks;
    const double degree = (double)checks->starts[checks->rows] / (double)checks->rows;
    const double share = degree / (double)checks->columns;
    return checks->rows >= 8 && degree > 6.0 && share > 0.15 &&
                   degree * (double)checks->rows > 4.5 * (double)checks->columns
               ? label("%.0f %% of the matrix is ones, so it is probably a generator; the lab "
                       "takes it for parity checks",
                       100.0 * share)
               : label("%s", "");
}
