#include "src/import/code_file.h"

#include "models/ldpc/code.h"
#include "src/import/matrix_formats.h"
#include "src/util/decode.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <stdlib.h>
#include <string.h>

static void finish_file(void *object) {
    CodeFile *file = object;
    free(file->name);
    free(file->base);
    free(file->is_punctured);
    matrix_free(&file->checks);
    code_destroy(file->code);
    shared_release(file->original);
}

static CodeFile *new_file(const char *name) {
    CodeFile *file = shared_new(sizeof *file, finish_file);
    file->name = copy_string(name);
    utf8_sanitise(file->name);
    return file;
}

static const CodeFile *keep_if(bool good, CodeFile *file) {
    if (good)
        return file;
    shared_release(file);
    return NULL;
}

const CodeFile *code_file_original(const CodeFile *file) {
    return file->original != NULL ? file->original : file;
}

static bool make_code(CodeFile *file, const bool *is_punctured, Problem *problem) {
    const SparseMatrix *checks = &code_file_original(file)->checks;
    const Status status = code_from_matrix(checks, is_punctured, &file->code);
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
           reject(problem, "the checks leave no information bits; is the matrix transposed? It "
                           "has a column for each bit, and an alist counts the columns first");
}

static bool make_original_code(CodeFile *file, Problem *problem) {
    if (file->is_punctured == NULL)
        file->is_punctured = allocate(file->checks.columns, sizeof(bool));
    return make_code(file, file->is_punctured, problem);
}

static size_t first_line_of_numbers(const char *text, size_t line) {
    for (; *text != '\0' && !is_digit(text[strspn(text, " \t[")]); line++)
        text = next_line(text);
    return line;
}

const CodeFile *code_file_parse(const char *text, const char *name, size_t first_line,
                                Problem *problem) {
    const bool is_market = is_matrix_market(text);
    const MatrixGridKind kind = is_market ? MATRIX_GRID_NONE : matrix_grid_kind(text, name);
    CodeFile *file = new_file(name);
    file->base = kind == MATRIX_GRID_CYCLIC ? copy_string(text) : NULL;
    const bool is_read = is_market ? matrix_market_parse(text, first_line, &file->checks, problem)
                         : kind == MATRIX_GRID_NONE
                             ? alist_parse(text, first_line, &file->checks, problem)
                             : matrix_grid_parse(text, kind, first_line, &file->checks,
                                                 &file->is_punctured, problem);
    return keep_if(is_read &&
                       (make_original_code(file, problem) ||
                        locate(problem, "line %zu", first_line_of_numbers(text, first_line))),
                   file);
}

static const CodeFile *read_text(const Document *document, const char *name, Problem *problem) {
    Text text = {0};
    Text complete = {0};
    const CodeFile *file = NULL;
    if (document->length > TEXT_SIZE_LIMIT) {
        reject(problem, "larger than the limit of %d MB", TEXT_SIZE_LIMIT >> 20);
    } else if (decode_text(document->bytes, document->length, &text, problem)) {
        char *plain = decode_typography(text_string(&text));
        const BaseGraphResult base =
            base_graph_complete(plain, document->options.column, &complete, problem);
        if (base == BASE_GRAPH_COMPLETED)
            file = code_file_parse(text_string(&complete), name, 1, problem);
        else if (base == BASE_GRAPH_NONE && document->options.column == 0 &&
                 document->options.name == NULL)
            file = code_file_parse(plain, name, 1, problem);
        else if (base == BASE_GRAPH_NONE)
            reject(problem, "only a base graph with no lifting size, or a MATLAB or NumPy file, "
                            "takes something after a colon, and this is neither");
        free(plain);
    }
    text_free(&text);
    text_free(&complete);
    return file;
}

static const CodeFile *read_arrays(const Document *document, const char *name, Problem *problem) {
    CodeFile *file = new_file(name);
    return keep_if(array_file_read_checks(document, &file->checks, &file->warning, problem) &&
                       make_original_code(file, problem),
                   file);
}

const CodeFile *code_file_read(const char *name, FileAccess access, Problem *problem) {
    char *path = copy_string(name);
    ListOptions options = {0};
    path_split_choice(path, &options);
    Text bytes = {0};
    const CodeFile *file = NULL;
    if (file_read_bytes(path, access, &bytes, problem)) {
        const Document document = {text_string(&bytes), bytes.length, path, options};
        file = (is_array_file(&document) ? read_arrays : read_text)(&document, name, problem);
    }
    if (file == NULL)
        locate(problem, "%s", file_name(path));
    text_free(&bytes);
    free(path);
    return file;
}

const CodeFile *code_file_puncture(const CodeFile *file, const bool *columns, Problem *problem) {
    const CodeFile *original = code_file_original(file);
    CodeFile *punctured = new_file(original->name);
    punctured->original = shared_retain(original);
    bool *is_punctured = allocate(original->checks.columns, sizeof(bool));
    for (size_t column = 0; column < original->checks.columns; column++)
        is_punctured[column] = columns[column] || original->is_punctured[column];
    const bool good = make_code(punctured, is_punctured, problem);
    free(is_punctured);
    return keep_if(good, punctured);
}

void code_file_format(const CodeFile *file, const char *indent, Text *text) {
    file = code_file_original(file);
    if (file->base == NULL)
        alist_format(&file->checks, indent, text);
    for (const char *line = file->base; line != NULL && *(line = skip_spaces(line)) != '\0';
         line += line_length(line))
        if (strcspn(line, "#%/\n") > 0)
            text_printf(text, "\n%s%.*s", indent, (int)strcspn(line, "#%/\n"), line);
}

bool code_file_equal(const CodeFile *a, const CodeFile *b) {
    if (a == b || a == NULL || b == NULL)
        return a == b;
    a = code_file_original(a);
    b = code_file_original(b);
    const SparseMatrix *left = &a->checks;
    const SparseMatrix *right = &b->checks;
    return left->rows == right->rows && left->columns == right->columns &&
           memcmp(a->is_punctured, b->is_punctured, left->columns * sizeof(bool)) == 0 &&
           memcmp(left->starts, right->starts, (left->rows + 1) * sizeof(uint32_t)) == 0 &&
           memcmp(left->entries, right->entries, left->starts[left->rows] * sizeof(uint32_t)) == 0;
}

Label code_file_warning(const CodeFile *file) {
    file = code_file_original(file);
    const SparseMatrix *checks = &file->checks;
    if (file->warning.text[0] != '\0')
        return file->warning;
    if (checks->rows > checks->columns)
        return label("the matrix has more rows than columns, so it may be transposed");
    /* A small code's checks, such as Hamming's, must be dense. */
    const double degree = (double)checks->starts[checks->rows] / (double)checks->rows;
    const double share = degree / (double)checks->columns;
    return checks->rows >= 8 && degree > 6.0 && share > 0.15 &&
                   degree * (double)checks->rows > 4.5 * (double)checks->columns
               ? label("%.0f %% of the matrix is ones, so it is probably a generator; the lab "
                       "takes it for parity checks",
                       100.0 * share)
               : label("%s", "");
}
