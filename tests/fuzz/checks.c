/* A matrix is refused with its line, or encodes codewords that satisfy it and survives being saved.
 */
#include "src/formats/checks.h"
#include "tests/fuzz/fuzz.h"

static void require_codeword(const Code *code, const uint8_t *data, size_t size) {
    uint8_t *word = allocate(code->columns, 1);
    for (size_t i = 0; i < code->information; i++)
        word[encoder_columns(code->encoder)[i]] = data[i % size] & 1U;
    encoder_run(code->encoder, word);
    for (size_t row = 0; row < code->checks.rows; row++)
        require(matrix_parity(&code->checks, row, word) == 0);
    free(word);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = as_text(data, size);
    Problem problem = {.text = ""};
    const CodeFile *alist = code_file_parse(text, "fuzz", 1, &problem);
    require(alist != NULL || starts_with(problem.text, "line "));
    require_printable(problem.text);
    if (alist != NULL) {
        Text saved = {0};
        require_codeword(alist->code, data, size);
        code_file_format(alist, "", &saved);
        const CodeFile *again = code_file_parse(text_string(&saved), "fuzz", 1, &problem);
        require(code_file_equal(alist, again));
        shared_release(again);
        text_free(&saved);
    }
    shared_release(alist);
    free(text);
    return 0;
}
