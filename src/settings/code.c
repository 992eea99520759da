#include "src/settings/code.h"

#include "models/mlc/soft_demapper.h"
#include "src/import/matrix_formats.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const CodeFile *read_matrix(const char *path, FileAccess access, Problem *problem) {
    if (strpbrk(path, "./") == NULL && strcmp(path, "-") != 0 && !file_exists(path)) {
        reject_unknown(problem, "code", path, "ideal ldpc uncoded random",
                       "give ideal, ldpc, uncoded, random or a matrix file");
        return NULL;
    }
    return code_file_read(path, access == FILES_NONE ? FILES_REGULAR : access, problem);
}

bool code_parse_matrix(Settings *settings, const char *text, const ValueSource *source,
                       Problem *problem) {
    const char *matrix = text + line_length(text);
    char *first_line = copy_span(text, (size_t)(matrix - text));
    const char *name = unquoted(trim(first_line + (*first_line == '@')));
    const CodeFile *file = *skip_spaces(matrix) != '\0'
                               ? code_file_parse(matrix + 1, name, source->line + 1, problem)
                               : read_matrix(name, source->access, problem);
    free(first_line);
    if (file == NULL)
        return false;
    shared_release(settings->matrix);
    settings->matrix = file;
    settings->code = CODE_MATRIX;
    return true;
}

static size_t scan_column(const char **cursor) {
    const char *start = *cursor + strspn(*cursor, " \t");
    const size_t digits = strspn(start, "0123456789");
    *cursor = start + digits;
    return digits > 0 && digits < 10 && *start != '0' ? strtoul(start, NULL, 10) : 0;
}

/* Marks the columns of a list such as "1-768, 1030" among MAX_MATRIX_COLUMNS. Returns the highest,
 * counted from 1, or 0 if the list is malformed. */
static size_t mark_columns(const char *cursor, bool *is_marked) {
    static const char GAPS[] = " \t\n,;[]";
    size_t highest = 0;
    while (*(cursor += strspn(cursor, GAPS)) != '\0') {
        const size_t first = scan_column(&cursor);
        const char *dash = cursor + strspn(cursor, " \t");
        const size_t dash_length = starts_with(dash, "..") ? 2 : is_one_of(*dash, "-:");
        cursor = dash_length > 0 ? dash + dash_length : cursor;
        const size_t last = dash_length > 0 ? scan_column(&cursor) : first;
        if (first == 0 || last < first || last > MAX_MATRIX_COLUMNS)
            return 0;
        memset(is_marked + first - 1, true, last - first + 1);
        highest = last > highest ? last : highest;
    }
    return highest;
}

bool puncture_parse(Settings *settings, const char *text) {
    const bool is_none = is_among(text, "none off");
    bool *is_marked = is_none ? NULL : allocate(MAX_MATRIX_COLUMNS + 1, sizeof(bool));
    const size_t highest = is_none ? 0 : mark_columns(text, is_marked);
    const bool good = highest > 0 || is_none;
    Text ranges = {0};
    for (size_t first = 0, end = 0; first < highest; first = end + 1) {
        for (end = first; is_marked[end];)
            end++;
        if (end > first)
            text_join(
                &ranges, ",",
                (end > first + 1 ? label("%zu-%zu", first + 1, end) : label("%zu", end)).text);
    }
    if (good) {
        free(settings->puncture);
        settings->puncture = highest > 0 ? text_take(&ranges) : NULL;
    }
    text_free(&ranges);
    free(is_marked);
    return good;
}

const char *puncture_text(const Settings *settings) {
    return settings->puncture != NULL ? settings->puncture : "none";
}

static const CodeFile *apply_puncture(const Settings *settings, Problem *problem) {
    const CodeFile *original = code_file_original(settings->matrix);
    if (settings->puncture == NULL)
        return shared_retain(original);
    bool *is_marked = allocate(MAX_MATRIX_COLUMNS, sizeof(bool));
    const size_t highest = mark_columns(settings->puncture, is_marked);
    const CodeFile *punctured = NULL;
    if (highest > original->checks.columns)
        reject(problem, "there is no column %zu; give columns from 1 to %zu, or none", highest,
               original->checks.columns);
    else
        punctured = code_file_puncture(original, is_marked, problem);
    free(is_marked);
    return punctured;
}

bool puncture_apply(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    const Settings *base = edit->base;
    const bool was_given = edit_was_given(edit, "puncture");
    if (settings->code != CODE_MATRIX) {
        if (was_given && settings->puncture != NULL)
            edit_remark(edit, label("puncture has no effect until the code is a matrix file"));
        return true;
    }
    if (!was_given && base->code == CODE_MATRIX && settings->matrix == base->matrix)
        return true;
    if (!was_given && settings->puncture != NULL && base->code == CODE_MATRIX &&
        !code_file_equal(settings->matrix, base->matrix)) {
        puncture_parse(settings, "none");
        edit_note_side_effect(
            edit, label("the punctured columns were the old matrix's, so puncture is none again"));
    }
    const CodeFile *in_force = apply_puncture(settings, problem);
    if (in_force == NULL)
        return false;
    shared_release(settings->matrix);
    settings->matrix = in_force;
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

bool code_has_soft_feedback(const Settings *settings) {
    return settings->feedback == FEEDBACK_SOFT &&
           (settings->code == CODE_LDPC || settings->code == CODE_MATRIX);
}

uint64_t code_most_layers(const Settings *settings) {
    const uint64_t most = code_has_soft_feedback(settings) ? MOST_SOFT_LAYERS : MAX_LAYERS;
    const uint64_t fitting =
        code_is_runnable(settings) ? MAX_CODED_SYMBOLS / code_block(settings) : most;
    return fitting < most ? fitting : most;
}

bool code_is_designed_for_fer(const Settings *settings) {
    return settings->code == CODE_RANDOM ||
           (settings->code == CODE_LDPC && isnan(settings->code_rate) &&
            isnan(settings->margin_db));
}
