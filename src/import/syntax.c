#include "src/import/syntax.h"

#include <string.h>

bool syntax_names_values(const char *start, size_t length) {
    return is_word_in(start, length,
                      "h b c ans tap taps coef coefs coeff coeffs coefficients numerator num "
                      "impulse response channel values powers");
}

bool syntax_at_number(const char *cursor) {
    cursor += *cursor == '+' || *cursor == '-';
    return is_digit(cursor[*cursor == '.']);
}

size_t line_of(const ListSource *source, const char *position) {
    size_t line = source->first_line;
    for (const char *cursor = source->text; cursor < position; cursor++)
        line += *cursor == '\n' || *cursor == INNER_BREAK;
    return line;
}

void blank_out(char *start, const char *end) {
    for (; start < end; start++)
        if (*start != '\n')
            *start = ' ';
}

char *skip_set(char *cursor, const char *set) {
    while (is_one_of(*cursor, set))
        cursor++;
    return cursor;
}

char *previous_nonblank(const ListSource *source, char *cursor) {
    while (cursor > source->text && is_one_of(cursor[-1], " \t"))
        cursor--;
    return cursor > source->text && cursor[-1] != '\n' ? cursor - 1 : NULL;
}

/* A spreadsheet's #N/A or #DIV/0! stands where a value should, and 50% is no comment either. */
static bool starts_comment(const ListSource *source, char *cursor) {
    if (*cursor == '#') {
        const char *end = skip_set(cursor + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
        const size_t length = (size_t)(end - cursor);
        return !(length > 2 && is_one_of(*end, "!?")) && !is_word_in(cursor, length, "#N/A #NV");
    }
    if (*cursor == '%') {
        const char *before = previous_nonblank(source, cursor);
        const char after = *skip_set(cursor + 1, " ");
        return before == NULL || !is_digit(*before) ||
               (before + 1 < cursor && after != '\0' && !is_one_of(after, ",;\t\n"));
    }
    const bool at_line_start = previous_nonblank(source, cursor) == NULL;
    return starts_with(cursor, "//") ||
           (at_line_start && (*cursor == '!' || starts_with(cursor, "```")));
}

static void strip_comments(const ListSource *source) {
    bool in_quotes = false;
    bool blocks_can_close = true;
    for (char *cursor = source->text; *cursor != '\0'; cursor++) {
        in_quotes = *cursor != '\n' && in_quotes != (*cursor == '"');
        if (in_quotes || !is_one_of(*cursor, "#%/!`"))
            continue;
        if (starts_with(cursor, "/*") && blocks_can_close) {
            const char *end = strstr(cursor + 2, "*/");
            blocks_can_close = end != NULL;
            blank_out(cursor, end != NULL ? end + 2 : cursor);
        } else if (starts_comment(source, cursor)) {
            blank_out(cursor, cursor + line_length(cursor));
        }
    }
}

/* What consoles print among the values: MATLAB's "Columns 1 through 7" and R's "[8]". Also a
 * continuation mark at the end of a line; in mid-line, dots stand for values left out. */
static bool strip_line_marks(const ListSource *source, char *line, char *end) {
    char *start = skip_set(line, " \t");
    char *after_index = skip_set(start + (*start == '['), "0123456789");
    const bool columns = starts_with(start, "Columns ") || starts_with(start, "Column ");
    if (columns && is_digit(start[8 - (start[6] == ' ')]) && is_one_of(*end, "\n") &&
        *skip_set(start + 7, " 0123456789throughand:") == '\n') {
        source->syntax->is_list |= start[6] == 's';
        blank_out(line, end);
    } else if (*start == '[' && after_index > start + 1 && starts_with(after_index, "] ") &&
               syntax_at_number(skip_set(after_index + 1, " "))) {
        source->syntax->is_list = true;
        blank_out(line, after_index + 1);
    }

    char *last = previous_nonblank(source, end);
    char *dots = line;
    while (dots + 3 <= end && !starts_with(dots, "..."))
        dots++;
    dots = dots + 3 <= end ? dots : NULL;
    if (last != NULL && last >= line && (*last == '\\' || (dots != NULL && dots + 2 == last))) {
        char *mark = *last == '\\' ? last : last - 2;
        if (*skip_set(end, " \t\n") == '\0' || (mark == start && *last != '\\'))
            return reject(source->problem, "line %zu: '...' stands for values that are missing",
                          line_of(source, line));
        source->syntax->is_list |= mark > line && !is_letter(mark[-1]);
        blank_out(mark, end);
    } else if (dots != NULL && syntax_at_number(skip_set(dots + 3, " ,"))) {
        return reject(source->problem,
                      "line %zu: '...' stands for values that are missing; print the whole list",
                      line_of(source, line));
    }
    return true;
}

/* "(0.5+0.2j)" and NumPy's "np.float64(0.5)" wrap one value, not a list. */
static void unwrap_single_values(const ListSource *source) {
    for (char *open = strchr(source->text, '('); open != NULL; open = strchr(open + 1, '(')) {
        char *close = skip_set(open + 1, "0123456789.eE+- ij");
        char *name = open;
        while (name > source->text && (is_letter(name[-1]) || is_one_of(name[-1], ".123468")))
            name--;
        const char *unit = memchr(open, 'j', (size_t)(close - open));
        if (unit == NULL)
            unit = memchr(open, 'i', (size_t)(close - open));
        const bool is_scalar_type = starts_with(name, "np.float") || starts_with(name, "np.int") ||
                                    starts_with(name, "np.complex");
        if (*close != ')' || !syntax_at_number(skip_set(open + 1, " ")))
            continue;
        if (is_scalar_type || (unit == close - 1 && name == open)) {
            blank_out(name, open + 1);
            *close = ' ';
        }
    }
}

/* A whole value in quotes, as in taps = "1 2 1". */
static void unquote_whole(char *text) {
    char *open = skip_set(text, " \t\n");
    char *close = is_one_of(*open, "\"'") ? strchr(open + 1, *open) : NULL;
    if (close != NULL && *skip_set(close + 1, " \t\n") == '\0')
        *open = *close = ' ';
}

/* A spreadsheet's note can run over several lines inside its quotes. */
static void join_quoted_lines(char *text) {
    for (char *open = strchr(text, '"'); open != NULL; open = strchr(open + 1, '"')) {
        char *close = open + 1 + strcspn(open + 1, "\"");
        while (starts_with(close, "\"\""))
            close += 2 + strcspn(close + 2, "\"");
        if (*close == '\0')
            return;
        const char *before = open;
        while (before > text && before[-1] == ' ')
            before--;
        const char after = *skip_set(close + 1, " ");
        const bool is_cell = (before == text || is_one_of(before[-1], ",;\t\n")) &&
                             (after == '\0' || is_one_of(after, ",;\t\n#"));
        for (char *cursor = open + 1; is_cell && cursor < close; cursor++)
            *cursor = (char)(*cursor == '"'                          ? '\''
                             : *cursor == '\n' && is_letter(open[1]) ? INNER_BREAK
                                                                     : *cursor);
        open = is_cell ? close : open;
    }
}

/* What says how many values there are and of what type: "shape=(3,)", or Julia's "Float64[". */
static void strip_declarations(const ListSource *source) {
    for (char *open = strpbrk(source->text, "(["); open != NULL; open = strpbrk(open + 1, "([")) {
        char *name = open;
        while (name > source->text &&
               (is_letter(name[-1]) || is_digit(name[-1]) || is_one_of(name[-1], "=")) &&
               open - name < 16)
            name--;
        char *close = skip_set(open + 1, "0123456789, ");
        if ((starts_with(name, "shape=") || starts_with(name, "size=")) && is_one_of(*close, ")]"))
            blank_out(name, close + 1);
        name = open;
        while (name > source->text && (is_letter(name[-1]) || is_digit(name[-1])) &&
               open - name < 16)
            name--;
        if (*open == '[' && is_word_in(name, (size_t)(open - name),
                                       "Float64 Float32 ComplexF64 ComplexF32 Int64 Int32 Any"))
            blank_out(name, open);
    }
}

/* SPICE writes an AC analysis as "1e3 (-3dB,45)", with a pair in brackets after each frequency. */
static void unwrap_pairs(char *line, const char *end) {
    char *start = skip_set(line, " \t");
    char *open = skip_set(skip_set(start, "+-0123456789.eE"), " \t,;");
    if (!syntax_at_number(start))
        return;
    while (*open == '(' && syntax_at_number(open + 1)) {
        char *close = memchr(open, ')', (size_t)(end - open));
        char *comma = close != NULL ? memchr(open, ',', (size_t)(close - open)) : NULL;
        if (comma == NULL && close != NULL && starts_with(close - 2, "dB"))
            comma = close;
        else if (comma == NULL || !syntax_at_number(skip_set(comma + 1, " ")))
            return;
        *open = *comma = *close = ' ';
        open = skip_set(close, " \t,;");
    }
}

bool syntax_strip(const ListSource *source) {
    *source->syntax = (Syntax){.factor = 1.0};
    join_quoted_lines(source->text);
    strip_comments(source);
    unquote_whole(source->text);
    for (char *line = source->text; *line != '\0';) {
        char *end = line + line_length(line);
        if (!strip_line_marks(source, line, end))
            return false;
        unwrap_pairs(line, end);
        line = end + (*end != '\0');
    }
    unwrap_single_values(source);
    strip_declarations(source);
    return true;
}
