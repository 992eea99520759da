#include "src/numbers/header.h"

#include "src/base/memory.h"

#include <string.h>

enum { LINES_SEARCHED = 8, LONGEST_SINGLE_NAME = 4 };

static const char UNITS[] =
    "s sec ms us \xc2\xb5s \xce\xbcs ns ps fs hz khz mhz ghz db dbm v mv ui";
static const char AXES[] = "time t zeit delay tau freq frequency f";

/* The ways to part a line of text into names, in the order that they are tried. */
typedef enum { AT_SEPARATORS, AT_WIDE_GAPS, AT_WORDS, AFTER_UNITS, AFTER_AXIS, WAYS } Way;

double header_seconds(const char *name) {
    static const struct {
        const char *words;
        double seconds;
    } TIMES[] = {{"fs", 1e-15},
                 {"ps psec picoseconds", 1e-12},
                 {"ns nsec nanoseconds", 1e-9},
                 {"us usec \xc2\xb5s \xce\xbcs \xc2\xb5sec microseconds", 1e-6},
                 {"ms msec milliseconds", 1e-3},
                 {"s sec secs second seconds", 1.0}};
    for (size_t i = 0; i < COUNT_OF(TIMES); i++)
        if (mentions(name, TIMES[i].words))
            return TIMES[i].seconds;
    return 0.0;
}

static bool is_unit(const char *word) {
    const size_t length = strcspn(word, " \t");
    return is_one_of(*word, "([/") || is_word_in(word, length, UNITS) ||
           is_word_in(word, length, "in");
}

/* Whether a name ends with the word from `start` to `end`. It is name number `index`. */
static bool ends_name(Way way, const char *start, const char *end, size_t index) {
    const char *next = skip_spaces(end);
    if (way == AT_WIDE_GAPS)
        return next > end + 1 && !is_unit(next);
    if (is_unit(next))
        return false;
    return way == AT_WORDS ||
           (way == AFTER_AXIS ? index == 0 : is_unit(start) || is_one_of(end[-1], ")]"));
}

static size_t part(const char *line, Way way, Header *header) {
    size_t count = 0;
    for (const char *name = line, *word = line; count < NAMED_COLUMNS;) {
        const char *end = word + strcspn(word, way == AT_SEPARATORS ? ",;\t|" : " \t");
        if (*end == '\0' || way == AT_SEPARATORS || ends_name(way, word, end, count)) {
            header->names[count++] = label("%.*s", (int)(end - name), name);
            name = way == AT_SEPARATORS ? end + (*end != '\0') : skip_spaces(end);
        }
        word = way == AT_SEPARATORS ? name : skip_spaces(end);
        if (*word == '\0')
            return count;
    }
    return 0;
}

/* Prose such as "sampled at 10 GHz" has numbers in it, and a header has none. */
static bool could_be_header(const char *line) {
    bool has_letter = false;
    for (const char *cursor = line; *cursor != '\0'; cursor++) {
        if (is_digit(*cursor) && (cursor == line || is_one_of(cursor[-1], " \t,;=:-")))
            return false;
        has_letter |= is_letter(*cursor);
    }
    return has_letter;
}

static bool read_line(const char *start, size_t columns, Header *header) {
    start += strspn(start, " \t#%!/*;");
    Label copy = label("%.*s", (int)strcspn(start, "\n"), start);
    const char *line = trim(copy.text);
    if (!could_be_header(line))
        return false;
    if (columns == 1) {
        const size_t words = part(line, AT_WORDS, header);
        *header = (Header){{label("%s", line)}};
        return words > 0 && words <= LONGEST_SINGLE_NAME;
    }
    const bool starts_with_axis =
        mentions(label("%.*s", (int)strcspn(line, " \t"), line).text, AXES);
    for (Way way = 0; way < WAYS; way++) {
        *header = (Header){0};
        if ((way != AFTER_AXIS || starts_with_axis) && part(line, way, header) == columns)
            return true;
    }
    return false;
}

static bool is_header_row(const Sheet *sheet, size_t row, size_t columns) {
    bool has_number = false;
    for (size_t column = 0; column < columns; column++)
        has_number |= sheet_cell(sheet, row, column).kind == CELL_NUMBER;
    /* pandas numbers the columns that have no names. */
    return sheet->rows[row].count == columns &&
           (!has_number || sheet_cell(sheet, row, 0).kind == CELL_EMPTY);
}

Header header_find(const Sheet *sheet, const char *original, size_t row, size_t columns) {
    Header header = {0};
    size_t top = row;
    while (columns > 1 && top > 0 && row - top < 2 && is_header_row(sheet, top - 1, columns))
        top--;
    for (size_t above = top; above < row; above++)
        for (size_t column = 0; column < columns && column < NAMED_COLUMNS; column++)
            header.names[column] =
                label("%s%s%s", header.names[column].text, above > top ? " " : "",
                      cell_text(sheet, sheet_cell(sheet, above, column)).text);
    if (top < row)
        return header;

    const char *line = original + sheet_cell(sheet, row, 0).offset;
    for (size_t tried = 0; tried <= LINES_SEARCHED; tried++) {
        while (line > original && line[-1] != '\n')
            line--;
        if (tried > 0 && read_line(line, columns, &header))
            return header;
        if (line == original)
            break;
        line--;
    }
    return (Header){0};
}
