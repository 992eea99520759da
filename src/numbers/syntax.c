#include "src/numbers/syntax.h"

#include <string.h>

static const char OPENERS[] = "[{(";
static const char CLOSERS[] = "]})";

typedef struct {
    char *text;
    size_t first_line;
    Syntax *syntax;
    Problem *problem;
} Source;

typedef struct {
    char *open, *close;
} Brackets;

bool syntax_names_values(const char *start, size_t length) {
    return is_word_in(start, length,
                      "h b c ans tap taps coef coefs coeff coeffs coefficients numerator num "
                      "impulse response channel values powers");
}

bool syntax_at_number(const char *cursor) {
    cursor += *cursor == '+' || *cursor == '-';
    return is_digit(cursor[*cursor == '.']);
}

static size_t line_of(const Source *source, const char *position) {
    size_t line = source->first_line;
    for (const char *cursor = source->text; cursor < position; cursor++)
        line += *cursor == '\n';
    return line;
}

static void blank(char *start, const char *end) {
    for (; start < end; start++)
        if (*start != '\n')
            *start = ' ';
}

static char *skip_set(char *cursor, const char *set) {
    while (is_one_of(*cursor, set))
        cursor++;
    return cursor;
}

/* The nearest character before this one on its line that is not a space, or a newline. */
static char *previous_mark(const Source *source, char *cursor) {
    while (cursor > source->text && is_one_of(cursor[-1], " \t"))
        cursor--;
    return cursor > source->text && cursor[-1] != '\n' ? cursor - 1 : NULL;
}

/* A spreadsheet's #N/A or #DIV/0! stands where a value should, and 50% is no comment either. */
static bool starts_comment(const Source *source, char *cursor) {
    if (*cursor == '#') {
        const char *end = skip_set(cursor + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
        const size_t length = (size_t)(end - cursor);
        return !(length > 2 && is_one_of(*end, "!?")) && !is_word_in(cursor, length, "#N/A #NV");
    }
    if (*cursor == '%') {
        const char *before = previous_mark(source, cursor);
        const char after = *skip_set(cursor + 1, " ");
        return before == NULL || !is_digit(*before) ||
               (before + 1 < cursor && after != '\0' && !is_one_of(after, ",;\t\n"));
    }
    const bool at_line_start = previous_mark(source, cursor) == NULL;
    return starts_with(cursor, "//") ||
           (at_line_start && (*cursor == '!' || starts_with(cursor, "```")));
}

static void strip_comments(const Source *source) {
    bool in_quotes = false;
    bool blocks_can_close = true;
    for (char *cursor = source->text; *cursor != '\0'; cursor++) {
        in_quotes = *cursor != '\n' && in_quotes != (*cursor == '"');
        if (in_quotes || !is_one_of(*cursor, "#%/!`"))
            continue;
        if (starts_with(cursor, "/*") && blocks_can_close) {
            const char *end = strstr(cursor + 2, "*/");
            blocks_can_close = end != NULL;
            blank(cursor, end != NULL ? end + 2 : cursor);
        } else if (starts_comment(source, cursor)) {
            blank(cursor, cursor + line_length(cursor));
        }
    }
}

/* What consoles print among the values: MATLAB's "Columns 1 through 7" and R's "[8]". Also a
 * continuation mark at the end of a line; in mid-line, dots stand for values left out. */
static bool strip_line_marks(const Source *source, char *line, char *end) {
    char *start = skip_set(line, " \t");
    char *after_index = skip_set(start + (*start == '['), "0123456789");
    const bool columns = starts_with(start, "Columns ") || starts_with(start, "Column ");
    if (columns && is_digit(start[8 - (start[6] == ' ')]) && is_one_of(*end, "\n") &&
        *skip_set(start + 7, " 0123456789throughand:") == '\n') {
        source->syntax->is_list |= start[6] == 's';
        blank(line, end);
    } else if (*start == '[' && after_index > start + 1 && starts_with(after_index, "] ") &&
               syntax_at_number(skip_set(after_index + 1, " "))) {
        source->syntax->is_list = true;
        blank(line, after_index + 1);
    }

    char *last = previous_mark(source, end);
    char *dots = line;
    while (dots + 3 <= end && !starts_with(dots, "..."))
        dots++;
    dots = dots + 3 <= end ? dots : NULL;
    if (last != NULL && last >= line && (*last == '\\' || (dots != NULL && dots + 2 == last))) {
        char *mark = *last == '\\' ? last : dots;
        if (*skip_set(end, " \t\n") == '\0' || (mark == start && *last != '\\'))
            return reject(source->problem, "line %zu: '...' stands for values that are missing",
                          line_of(source, line));
        source->syntax->is_list |= mark > line && !is_letter(mark[-1]);
        blank(mark, end);
    } else if (dots != NULL && syntax_at_number(skip_set(dots + 3, " ,"))) {
        return reject(source->problem,
                      "line %zu: '...' stands for values that are missing; print the whole list",
                      line_of(source, line));
    }
    return true;
}

/* "(0.5+0.2j)" and NumPy's "np.float64(0.5)" wrap one value, not a list. */
static void unwrap_single_values(const Source *source) {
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
            blank(name, open + 1);
            *close = ' ';
        }
    }
}

static bool opens_list(const Source *source, char *open) {
    const char *before = previous_mark(source, open);
    const bool after_call = *open == '(' && before == open - 1 && *before == 'c' &&
                            (before == source->text || !is_letter(before[-1]));
    return before == NULL || after_call || is_one_of(*before, "=:(,*;");
}

/* Finds the next bracketed list of numbers from `cursor`. Its `close` is null if it never ends. */
static Brackets find_list(const Source *source, char *cursor) {
    while ((cursor = strpbrk(cursor, OPENERS)) != NULL) {
        char *content = skip_set(cursor, "[{( \t\n\"'");
        if (!syntax_at_number(content)) {
            cursor = content;
        } else if (!opens_list(source, cursor)) {
            cursor++;
        } else {
            size_t depth = 0;
            for (char *end = cursor; *end != '\0'; end++) {
                depth += is_one_of(*end, OPENERS);
                if (is_one_of(*end, CLOSERS) && --depth == 0)
                    return (Brackets){cursor, end};
            }
            return (Brackets){cursor, NULL};
        }
    }
    return (Brackets){NULL, NULL};
}

static bool is_named_taps(const Source *source, char *open) {
    char *end = open;
    while (end > source->text && is_one_of(end[-1], " \t=:\"'"))
        end--;
    char *name = end;
    while (name > source->text && (is_letter(name[-1]) || name[-1] == '_'))
        name--;
    return is_word_in(name, (size_t)(end - name), "taps h");
}

/* Outside the list a number would be dropped: as a line of its own, a factor or a straggler. */
static bool check_outside(const Source *source, Brackets list) {
    char *stray = NULL;
    char *before = previous_mark(source, list.open);
    char *after = skip_set(list.close, "]}) \t'.;,");
    if (before != NULL && *before == '*')
        stray = before;
    else if (is_one_of(*after, "*/+-^") || is_digit(*after))
        stray = after;
    for (char *line = source->text; stray == NULL && *line != '\0';) {
        char *start = skip_set(line, " \t\n");
        if ((start < list.open || start > list.close) && syntax_at_number(start))
            stray = start;
        line = start + line_length(start);
    }
    const size_t length = (size_t)(list.close - list.open) + 1;
    if (stray != NULL && *list.open == '(' && strspn(list.open + 1, "0123456789.") == length - 2)
        return reject(source->problem,
                      "line %zu: %s is not a number; if it is negative, write a minus sign",
                      line_of(source, list.open), quoted_span(list.open, length).text);
    return stray == NULL ||
           reject(source->problem, "line %zu: %s stands outside the brackets; give plain values",
                  line_of(source, stray), quoted_span(stray, strcspn(stray, "\n")).text);
}

/* Two or more inner groups are the rows of a matrix. So are MATLAB's semicolons, unless they stand
 * between numbers with decimal commas. */
static void flatten_brackets(const Source *source, char *start, const char *end) {
    const size_t length = (size_t)(end - start);
    const bool semicolon_rows = memchr(start, '.', length) || !memchr(start, ',', length);
    bool row_ended = false;
    source->syntax->is_list = true;
    for (char *cursor = start; cursor < end; cursor++) {
        if (is_one_of(*cursor, CLOSERS) || (*cursor == ';' && semicolon_rows)) {
            *cursor = ROW_BREAK;
            row_ended = true;
        } else if (is_one_of(*cursor, "[{(\t") || (row_ended && *cursor == ',')) {
            *cursor = ' ';
        } else if (!is_one_of(*cursor, " \n")) {
            source->syntax->is_matrix |= row_ended;
            row_ended = false;
        }
    }
}

/* NumPy pads a complex array as [1.  +0.5j 0.25-1.j ]. It shows by every other number being
 * imaginary. The padding is moved from inside each value to before it. */
static void close_complex_gaps(char *start, const char *end) {
    size_t points = 0;
    size_t units = 0;
    for (const char *cursor = start; cursor < end; cursor++) {
        points += *cursor == '.';
        units += *cursor == 'j';
    }
    for (char *sign = start + 1; units > 1 && points == 2 * units && sign < end; sign++) {
        if (!is_one_of(*sign, "+-") || sign[-1] != ' ' || *skip_set(sign + 1, "0123456789.") != 'j')
            continue;
        char *gap = sign;
        while (gap > start && gap[-1] == ' ')
            gap--;
        char *real = gap;
        while (real > start && is_one_of(real[-1], "0123456789.-"))
            real--;
        memmove(real + (sign - gap), real, (size_t)(gap - real));
        memset(real, ' ', (size_t)(sign - gap));
    }
}

static bool isolate_list(const Source *source) {
    Brackets first = {0};
    Brackets last = {0};
    Brackets named = {0};
    size_t lists = 0;
    size_t named_lists = 0;
    bool only_rows = true; /* nothing but separators between the lists */
    for (Brackets list = find_list(source, source->text); list.open != NULL;
         list = find_list(source, list.close)) {
        if (list.close == NULL)
            return reject(source->problem, "line %zu: '%c' is never closed; is the list cut short?",
                          line_of(source, list.open), *list.open);
        if (lists++ == 0)
            first = list;
        else
            only_rows &= skip_set(last.close + 1, " \t\n,;") == list.open;
        last = list;
        if (is_named_taps(source, list.open) && named_lists++ == 0)
            named = list;
    }
    if (lists == 0)
        return true;
    if (!only_rows && named_lists != 1)
        return reject(source->problem, "line %zu: a second list; keep one, or name it 'taps'",
                      line_of(source, last.open));

    Brackets chosen = only_rows ? (Brackets){first.open, last.close} : named;
    if (!check_outside(source, chosen))
        return false;
    /* In array([...], dtype=...) the values are in the inner brackets. */
    if (lists == 1 && *chosen.open == '(' && *skip_set(chosen.open + 1, " \n") == '[') {
        char *inner_end = chosen.close;
        while (inner_end > chosen.open && *inner_end != ']')
            inner_end--;
        chosen.close = inner_end > chosen.open ? inner_end : chosen.close;
    }
    blank(source->text, chosen.open);
    blank(chosen.close + 1, strchr(chosen.close, '\0'));
    close_complex_gaps(chosen.open, chosen.close);
    flatten_brackets(source, chosen.open, chosen.close + 1);
    return true;
}

/* A whole value in quotes, as in taps = "1 2 1". */
static void unquote_whole(char *text) {
    char *open = skip_set(text, " \t\n");
    char *close = is_one_of(*open, "\"'") ? strchr(open + 1, *open) : NULL;
    if (close != NULL && *skip_set(close + 1, " \t\n") == '\0')
        *open = *close = ' ';
}

bool syntax_strip(char *text, size_t first_line, Syntax *syntax, Problem *problem) {
    const Source source = {text, first_line, syntax, problem};
    *syntax = (Syntax){0};
    strip_comments(&source);
    unquote_whole(text);
    for (char *line = text; *line != '\0';) {
        char *end = line + line_length(line);
        if (!strip_line_marks(&source, line, end))
            return false;
        line = end + (*end != '\0');
    }
    unwrap_single_values(&source);
    return isolate_list(&source);
}
