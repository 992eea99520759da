#include "src/settings/code.h"

#include "src/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const CodeFile *read_matrix(const char *path, FileAccess access, Problem *problem) {
    if (strpbrk(path, "./") == NULL && strcmp(path, "-") != 0 && !file_exists(path)) {
        reject_unknown(problem, "code", path, "ideal ldpc uncoded random",
                       "give ideal, ldpc, uncoded, random or a matrix file");
        return NULL;
    }
    Text text = {0};
    const CodeFile *alist = NULL;
    if (file_read_text(path, access == FILES_NONE ? FILES_REGULAR : access, &text, problem)) {
        alist = code_file_parse(text_string(&text), path, 1, problem);
        if (alist == NULL)
            locate(problem, "%s", path);
    }
    text_free(&text);
    return alist;
}

bool code_parse_matrix(Settings *settings, const char *text, const ValueSource *source,
                       Problem *problem) {
    const char *matrix = text + line_length(text);
    char *first_line = copy_span(text, (size_t)(matrix - text));
    const char *name = unquoted(trim(first_line + (*first_line == '@')));
    const CodeFile *alist = *skip_spaces(matrix) != '\0'
                                ? code_file_parse(matrix + 1, name, source->line + 1, problem)
                                : read_matrix(name, source->access, problem);
    free(first_line);
    if (alist == NULL)
        return false;
    shared_release(settings->matrix);
    settings->matrix = alist;
    settings->code = CODE_MATRIX;
    return true;
}

size_t code_block(const Settings *settings) {
    return settings->code == CODE_MATRIX ? settings->matrix->code->block : settings->block;
}

bool code_rate_is_fixed(const Settings *settings) {
    return settings->code == CODE_MATRIX || settings->code == CODE_UNCODED ||
           (settings->code == CODE_LDPC && !isnan(settings->code_rate));
}

bool code_is_runnable(const Settings *settings) {
    return settings->code != CODE_IDEAL && settings->code != CODE_RANDOM;
}

bool code_is_planned(const Settings *settings) {
    return settings->code == CODE_RANDOM ||
           (settings->code == CODE_LDPC && isnan(settings->code_rate) &&
            isnan(settings->margin_db));
}
