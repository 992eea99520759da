/* Finds the names of a table's columns above it, in a row, a title or a comment. */
#include "src/import/body.h"

#include <string.h>

enum { LINES_SEARCHED = 8, LONGEST_SINGLE_NAME = 4 };

static const char UNITS[] =
    "s sec ms us \xc2\xb5s \xce\xbcs ns ps fs hz khz mhz ghz db dbm v mv ui deg degrees rad "
    "radians";
static const uint32_t QUANTITIES = MEANS_AXIS | (MEANS_FORM_OF_VALUES & ~MEANS_DECIBELS) |
                                   MEANS_VALUES | MEANS_PULSE | MEANS_IMPULSE | MEANS_STEP;

/* The ways to split a line of text into names, in the order that they are tried. */
typedef enum { AT_SEPARATORS, AT_WIDE_GAPS, AT_WORDS, AFTER_UNITS, AFTER_AXIS, WAYS } Way;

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

static size_t split_names(const char *line, Way way, Header *header) {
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

/* In a sentence such as "delay in ns and then power in dB", a name starts at each quantity that
 * does not follow another directly, as the second word of "time delay" does. */
static size_t split_sentence(const char *line, Header *header) {
    const char *starts[NAMED_COLUMNS + 1];
    size_t count = 0;
    bool follows_quantity = false;
    for (const char *word = line; *word != '\0' && count < NAMED_COLUMNS;) {
        const size_t length = strcspn(word, " \t");
        const bool is_quantity =
            length > 1 && name_means(label("%.*s", (int)length, word).text, QUANTITIES);
        if (is_quantity && !follows_quantity)
            starts[count++] = word;
        follows_quantity = is_quantity && !is_one_of(word[length - 1], ",;)]");
        word = skip_spaces(word + length);
    }
    starts[count] = line + strlen(line);
    /* "Voltage against time" has the time first. */
    const bool is_reversed = count == 2 && mentions(line, "vs versus against over function");
    for (size_t i = 0; i < count; i++)
        header->names[is_reversed ? 1 - i : i] =
            label("%.*s", (int)(starts[i + 1] - starts[i]), starts[i]);
    return count;
}

static bool has_number(const char *line) {
    for (const char *cursor = line; *cursor != '\0'; cursor++)
        if (is_digit(*cursor) && (cursor == line || is_one_of(cursor[-1], " \t,;=:-")))
            return true;
    return false;
}

/* A line with a number in it is usually prose, unless its parts name an axis and values. */
static bool names_quantities(const Header *header, size_t columns) {
    for (size_t column = 0; column < columns; column++) {
        const Meaning meaning = name_meaning(header->names[column].text);
        if (!(meaning.kinds & (QUANTITIES | MEANS_DECIBELS | MEANS_SAMPLES)) ||
            (meaning.kinds & MEANS_SPACING) || meaning.unknown > meaning.known)
            return false;
    }
    return true;
}

static Label line_without_marks(const char *start) {
    start += strspn(start, " \t#%!/*;");
    Label copy = label("%.*s", (int)strcspn(start, "\n"), start);
    return label("%s", trim(copy.text));
}

static bool starts_with_axis(const char *line) {
    return name_means(label("%.*s", (int)strcspn(line, " \t,;"), line).text,
                      MEANS_TIME | MEANS_DELAY | MEANS_FREQUENCY);
}

static bool read_line(const char *line, size_t columns, Header *header) {
    const bool is_prose = has_number(line);
    if (letters_at(line + strspn(line, " \t,;|\"'([{-=_")) == 0)
        return false;
    if (columns == 1) {
        const size_t words = split_names(line, AT_WORDS, header);
        *header = (Header){{label("%s", line)}};
        return !is_prose && words > 0 && words <= LONGEST_SINGLE_NAME;
    }
    const bool is_sentence = mentions(line, "and then vs versus against");
    for (Way way = 0; way < (is_prose || is_sentence ? AT_WORDS : WAYS); way++) {
        *header = (Header){0};
        if ((way != AFTER_AXIS || starts_with_axis(line)) &&
            split_names(line, way, header) == columns &&
            (!is_prose || names_quantities(header, columns)))
            return true;
    }
    *header = (Header){0};
    return split_sentence(line, header) == columns &&
           (is_sentence || names_quantities(header, columns));
}

static bool is_header_row(const Sheet *sheet, size_t row, size_t columns) {
    bool has_value = false;
    for (size_t column = 0; column < columns; column++)
        has_value |= sheet_cell(sheet, row, column).kind == CELL_NUMBER;
    /* pandas numbers the columns that have no names. */
    return sheet->rows[row].count == columns &&
           (!has_value || sheet_cell(sheet, row, 0).kind == CELL_EMPTY);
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
        const Label text = line_without_marks(line);
        if (tried > 0 && read_line(text.text, columns, &header))
            return header;
        /* SPICE heads a frequency and a pair of numbers with two names. */
        const size_t first_name = strcspn(text.text, ",;\t");
        if (tried == 1 && columns > 2 && text.text[first_name] != '\0' &&
            starts_with_axis(text.text))
            return (Header){{label("%.*s", (int)first_name, text.text)}};
        if (line == original)
            break;
        line--;
    }
    return (Header){0};
}
