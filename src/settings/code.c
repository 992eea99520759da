#include "src/settings/code.h"

#include "src/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const Alist *read_matrix(const char *path, FileAccess access, Problem *problem) {
    if (strpbrk(path, "./") == NULL && strcmp(path, "-") != 0 && !file_exists(path)) {
        reject_unknown(problem, "code", path, "ideal ldpc uncoded",
                       "give ideal, ldpc, uncoded or an alist file");
        return NULL;
    }
    Text text = {0};
    const Alist *alist = NULL;
    if (file_read_text(path, access == FILES_NONE ? FILES_REGULAR : access, &text, problem)) {
        alist = alist_parse(text_string(&text), path, 1, problem);
        if (alist == NULL)
            locate(problem, "%.200s", path);
    }
    text_free(&text);
    return alist;
}

bool code_parse_matrix(Settings *settings, const char *text, const ValueSource *source,
                       Problem *problem) {
    const char *matrix = text + line_length(text);
    char *first_line = copy_span(text, (size_t)(matrix - text));
    const char *name = unquoted(trim(first_line + (*first_line == '@')));
    const Alist *alist = *skip_spaces(matrix) != '\0'
                             ? alist_parse(matrix + 1, name, source->line + 1, problem)
                             : read_matrix(name, source->access, problem);
    free(first_line);
    if (alist == NULL)
        return false;
    shared_release(settings->alist);
    settings->alist = alist;
    settings->code = CODE_ALIST;
    return true;
}

size_t code_block(const Settings *settings) {
    return settings->code == CODE_ALIST ? settings->alist->code->block : settings->block;
}

bool code_rate_is_fixed(const Settings *settings) {
    return settings->code == CODE_ALIST || settings->code == CODE_UNCODED ||
           (settings->code == CODE_LDPC && !isnan(settings->code_rate));
}
