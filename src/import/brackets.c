/* Finds a list in brackets among code or console output. */
#include "src/import/syntax.h"
#include "src/util/number.h"

#include <math.h>
#include <string.h>

static const char OPENERS[] = "[{(";
static const char CLOSERS[] = "]})";

static const char CONTAINERS[] =
    "c array asarray ndarray tensor constant devicearray vector vec matrix list tuple series "
    "double single float float32 float64 complex64 complex128 int16 int32 transpose";

enum { LONGEST_LEAD = 80 };

typedef struct {
    char *open, *close;
} Brackets;

static bool opens_list(const ListSource *source, char *open) {
    const char *before = previous_nonblank(source, open);
    const bool after_call = *open == '(' && before == open - 1 && *before == 'c' &&
                            (before == source->text || !is_letter(before[-1]));
    return before == NULL || after_call || is_one_of(*before, "=:(,*;") ||
           (*open == '[' &&
            (is_one_of(*before, "])+-/^") ||
             (before + 1 < open && strspn(open + 1, "0123456789") != strcspn(open + 1, "]"))));
}

/* Finds the next bracketed list of numbers from `cursor`. Its `close` is null if it never ends. */
static Brackets find_list(const ListSource *source, char *cursor) {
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

static char *word_start(const ListSource *source, char *end, const char *besides) {
    while (end > source->text &&
           (is_letter(end[-1]) || is_digit(end[-1]) || is_one_of(end[-1], besides)))
        end--;
    return end;
}

/* What the statement assigns to: h in "h = np.array([" or in "float h[3] = {". */
static Label name_of(const ListSource *source, char *open) {
    char *end = open;
    while (end > source->text && open - end < LONGEST_LEAD && !is_one_of(end[-1], "=:;,"))
        end--;
    if (end == source->text || !is_one_of(end[-1], "=:"))
        return label("%s", "");
    while (end > source->text && is_one_of(end[-1], " \t=:\"'"))
        end--;
    if (end > source->text && end[-1] == ']')
        end = word_start(source, end - 1, "_ ") - 1;
    end = end < source->text ? source->text : end;
    const char *name = word_start(source, end, "_");
    return label("%.*s", (int)(end - name), name);
}

/* The same, but all of a key in quotes, such as "power (dB)". */
static Label full_name_of(const ListSource *source, char *open) {
    char *end = open;
    while (end > source->text && is_one_of(end[-1], " \t\n:"))
        end--;
    if (end == source->text || !is_one_of(*--end, "\"'") || !memchr(end, ':', (size_t)(open - end)))
        return name_of(source, open);
    const char *start = end;
    while (start > source->text && end - start < LONGEST_LEAD && start[-1] != *end)
        start--;
    return label("%.*s", (int)(end - start), start);
}

/* A number, or its square root. Returns where it ends, or null. */
static const char *scan_factor(const char *cursor, double *value) {
    const char *name = cursor + (starts_with(cursor, "np.")     ? 3
                                 : starts_with(cursor, "math.") ? 5
                                                                : 0);
    const bool is_root = starts_with(name, "sqrt(");
    cursor = is_root ? name + strlen("sqrt(") : cursor;
    if (number_scan(&cursor, cursor + line_length(cursor), false, value) != NUMBER_OK ||
        (is_root && *cursor++ != ')'))
        return NULL;
    *value = is_root ? sqrt(*value) : *value;
    return cursor;
}

/* "[1 2 1]/4" and "[1 2 1] * 0.25". In Python a whole number would repeat the list instead. */
static void take_factor_after(const ListSource *source, Brackets list) {
    char *sign = skip_set(list.close, "]}) \t'.");
    double value = 0.0;
    const char *end = is_one_of(*sign, "*/") ? scan_factor(skip_set(sign + 1, " "), &value) : NULL;
    if (end == NULL ||
        !(is_one_of(*skip_set(sign + (end - sign), " \t"), ";,)\n") || *skip_spaces(end) == '\0') ||
        !isnormal(value) ||
        (*sign == '*' && value == round(value) &&
         memchr(list.open, ',', (size_t)(list.close - list.open))))
        return;
    source->syntax->factor *= *sign == '*' ? value : 1.0 / value;
    blank_out(sign, end);
}

/* "0.25*[1 2 1]", "1/4 * np.array([1, 2, 1])" and "(1/4)*[1 2 1]". */
static void take_factor_before(const ListSource *source, Brackets list) {
    char *sign = previous_nonblank(source, word_start(source, list.open, "._("));
    if (sign == NULL || *sign != '*')
        return;
    char *start = sign;
    while (start > source->text && !is_one_of(start[-1], "=:;,\n"))
        start--;
    double top = 0.0;
    double bottom = 1.0;
    const char *end = scan_factor(skip_set(start, " \t("), &top);
    if (end != NULL && *skip_spaces(end) == '/')
        end = scan_factor(skip_spaces(skip_spaces(end) + 1), &bottom);
    if (end == NULL || end + strspn(end, " ).") != sign || !isnormal(top / bottom) ||
        (top / bottom == round(top / bottom) &&
         memchr(list.open, ',', (size_t)(list.close - list.open))))
        return;
    source->syntax->factor *= top / bottom;
    blank_out(start, sign + 1);
}

/* The values must come through as they are written, which fliplr or conv would not let them. */
static bool check_callers(const ListSource *source, char *open) {
    for (char *bracket = open; bracket != NULL && is_one_of(*bracket, OPENERS);) {
        char *name = word_start(source, bracket, "_");
        if (*bracket == '(' && name < bracket &&
            !is_word_in(name, (size_t)(bracket - name), CONTAINERS))
            return reject(source->problem, "line %zu: %s would change the values; give its result",
                          line_of(source, name), quoted_span(name, (size_t)(bracket - name)).text);
        bracket = previous_nonblank(source, word_start(source, bracket, "._"));
        if (bracket != NULL &&
            (is_one_of(*bracket, "*/^+") || (*bracket == '-' && bracket[1] != ' ')))
            return reject(source->problem,
                          "line %zu: '%c' stands outside the brackets; give plain values",
                          line_of(source, bracket), *bracket);
    }
    return true;
}

/* "h(4) = 0.1" further down. Dividing by something only scales it. */
static bool check_later_lines(const ListSource *source, Brackets list) {
    const Label name = name_of(source, list.open);
    const size_t length = strlen(name.text);
    for (char *line = list.close; length > 0 && *(line += strcspn(line, ";\n")) != '\0';) {
        line = skip_set(line, " \t;\n");
        if (!starts_with(line, name.text) || !is_one_of(*skip_set(line + length, " "), "([=+-*."))
            continue;
        const char *value = line + strcspn(line, "=\n");
        const char *source_name = *value == '=' ? skip_spaces(value + 1) : "";
        const bool scales =
            starts_with(source_name, name.text) && *skip_spaces(source_name + length) == '/';
        if ((*value == '=' && !scales) || starts_with(line + length, ".append"))
            return reject(source->problem, "line %zu: %s changes the list; give the result",
                          line_of(source, line), quoted_span(line, line_length(line)).text);
    }
    return true;
}

/* Outside the list a number would be dropped: as a line of its own, a factor or a straggler. */
static bool check_outside(const ListSource *source, Brackets list) {
    char *stray = NULL;
    char *const nearest = previous_nonblank(source, list.open);
    char *before = nearest;
    char *after = skip_set(list.close, "]}) \t'.;,");
    if (before != NULL && is_one_of(*before, ",;"))
        before = previous_nonblank(source, before);
    if (before != NULL && is_digit(*before) && syntax_at_number(word_start(source, before, ".")) &&
        list.open[0] != '(' && *nearest != ';')
        stray = word_start(source, before, ".-");
    else if (is_one_of(*after, "*/+-^") || is_digit(*after))
        stray = after;
    for (char *line = source->text; stray == NULL && line != NULL && *line != '\0';) {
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
static void flatten_brackets(const ListSource *source, char *start, const char *end) {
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

bool brackets_next_named(const ListSource *source, char *cursor, NamedList *found) {
    for (Brackets list = find_list(source, cursor); list.close != NULL;
         list = find_list(source, list.close)) {
        const Label name = full_name_of(source, list.open);
        source->syntax->factor = 1.0;
        take_factor_before(source, list);
        take_factor_after(source, list);
        *found = (NamedList){name, list.open, list.close, source->syntax->factor};
        if (name.text[0] != '\0' && check_callers(source, list.open) &&
            !is_one_of(*skip_set(list.close, "]}) \t'."), "*/+-^") &&
            check_later_lines(source, list))
            return true;
    }
    return false;
}

bool brackets_isolate(const ListSource *source, const char *name) {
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
            only_rows &= skip_set(last.close + 1, " \t\n,;") == list.open &&
                         (*list.open == '(' ||
                          memchr(last.close, '\n', (size_t)(list.open - last.close)) != NULL);
        last = list;
        const Label own = name_of(source, list.open);
        if (is_among(own.text, name != NULL ? name : "taps h") && named_lists++ == 0)
            named = list;
    }
    if (lists == 0)
        return true;
    if (name != NULL && named_lists == 0 &&
        (!only_rows || name_of(source, first.open).text[0] != '\0'))
        return reject(source->problem, "there is no list named %s", quoted(name).text);
    source->syntax->has_name = name != NULL && named_lists > 0;
    if (!only_rows && named_lists != 1)
        return reject(source->problem,
                      "line %zu: a second list; keep one, or choose it as @FILE:NAME",
                      line_of(source, last.open));

    Brackets chosen = only_rows ? (Brackets){first.open, last.close} : named;
    source->syntax->name = full_name_of(source, chosen.open);
    take_factor_before(source, chosen);
    take_factor_after(source, chosen);
    if (!check_callers(source, chosen.open) || !check_outside(source, chosen) ||
        !check_later_lines(source, chosen))
        return false;
    /* In array([...], dtype=...) the values are in the inner brackets. */
    if (lists == 1 && *chosen.open == '(' && *skip_set(chosen.open + 1, " \n") == '[') {
        char *inner_end = chosen.close;
        while (inner_end > chosen.open && *inner_end != ']')
            inner_end--;
        chosen.close = inner_end > chosen.open ? inner_end : chosen.close;
    }
    blank_out(source->text, chosen.open);
    blank_out(chosen.close + 1, strchr(chosen.close, '\0'));
    close_complex_gaps(chosen.open, chosen.close);
    flatten_brackets(source, chosen.open, chosen.close + 1);
    return true;
}
