/* A matrix is refused with its line, or encodes codewords that satisfy it and survives being saved.
 */
#include "src/import/code_file.h"
#include "src/import/matrix_formats.h"
#include "tests/fuzz/fuzz.h"

static void require_codeword(const Code *code, const uint8_t *data, size_t size) {
    uint8_t *word = allocate(code->columns, 1);
    size_t count = 0;
    const uint32_t *information_columns = encoder_columns(code->encoder, &count);
    for (size_t i = 0; i < count; i++)
        word[information_columns[i]] = data[i % size] & 1U;
    encoder_run(code->encoder, word);
    for (size_t row = 0; row < code->checks.rows; row++)
        require(matrix_parity(&code->checks, row, word) == 0);
    free(word);
}

static void require_punctured_codeword(const CodeFile *file, const uint8_t *data, size_t size) {
    Problem problem;
    bool *columns = allocate(file->checks.columns, sizeof(bool));
    columns[size % file->checks.columns] = true;
    const CodeFile *punctured = code_file_puncture(file, columns, &problem);
    if (punctured != NULL) {
        require(punctured->code->information == file->code->information);
        require_codeword(punctured->code, data, size);
    }
    shared_release(punctured);
    free(columns);
}

/* The readers that only a file reaches, and not a preset. */
static void read_as_file(const char *text, const uint8_t *data, size_t size) {
    Problem problem;
    Text complete = {0};
    base_graph_complete(text, size % 16, &complete, &problem);
    text_free(&complete);
    char *bytes = allocate(size + 1, 1);
    memcpy(bytes, data, size);
    const Document document = {bytes, size, "", {0}};
    SparseMatrix checks = {0};
    if (NUMPY_FORMAT.has_content(&document))
        array_file_read_checks(&document, &checks, &(Label){""}, &problem);
    matrix_free(&checks);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = as_text(data, size);
    Problem problem = {.text = ""};
    const CodeFile *file = code_file_parse(text, "fuzz", 1, &problem);
    require(file != NULL || starts_with(problem.text, "line "));
    require_printable(problem.text);
    if (file != NULL) {
        Text saved = {0};
        require_codeword(file->code, data, size);
        require_punctured_codeword(file, data, size);
        code_file_format(file, "", &saved);
        const CodeFile *again = code_file_parse(text_string(&saved), "fuzz", 1, &problem);
        require(code_file_equal(file, again));
        shared_release(again);
        text_free(&saved);
    }
    shared_release(file);
    read_as_file(text, data, size);
    free(text);
    return 0;
}
