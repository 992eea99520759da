#include "src/import/cells.h"

#include "src/import/words.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Sheet sheet;
    Row row;
    uint32_t line;
    bool field_has_cell;  /* since the last separator */
    bool has_units;       /* on this line, a number and its unit are one cell */
    bool has_bare_prefix; /* somewhere, as in 500m */
} Splitter;

static const char *skip_blanks(const char *cursor, const char *end) {
    while (cursor < end && *cursor == ' ')
        cursor++;
    return cursor;
}

/* The length of an i, a j or Julia's im here, or 0. */
static size_t imaginary_unit(const char *cursor, const char *end) {
    const size_t length = end - cursor >= 2 && starts_with(cursor, "im")
                              ? 2
                              : cursor < end && is_one_of(*cursor, "ijIJ");
    return length > 0 && (cursor + length == end || !is_letter(cursor[length])) ? length : 0;
}

/* Also C's 0.5f, and Julia's 0.5f0 and 5.0f-3. */
static NumberScan scan_part(const char **cursor, const char *end, bool comma, double *value) {
    const NumberScan scan = number_scan(cursor, end, comma, value);
    if (scan != NUMBER_OK || *cursor == end || **cursor != 'f')
        return scan;
    ++*cursor;
    const char *digits = *cursor + (*cursor < end && **cursor == '-');
    if (digits < end && is_digit(*digits)) {
        char *after = NULL;
        *value *= pow(10.0, (double)strtol(*cursor, &after, 10));
        *cursor = after;
    }
    return isfinite(*value) ? scan : NUMBER_OUT_OF_RANGE;
}

/* 0.5, 0.2j, 0.5+0.2j, or as MATLAB and Julia print it, 0.5 + 0.2i and 0.5 + 0.2im. */
static NumberScan scan_value(const char **cursor, const char *end, bool comma, CellValue *value) {
    *value = (CellValue){0.0, 0.0};
    const NumberScan scan = scan_part(cursor, end, comma, &value->real);
    if (scan != NUMBER_OK)
        return scan;
    if (imaginary_unit(*cursor, end) > 0) {
        *value = (CellValue){0.0, value->real};
        *cursor += imaginary_unit(*cursor, end);
        return scan;
    }
    const char *sign = skip_blanks(*cursor, end);
    /* "1 -2j" is two values: a sign that joins has spaces on both sides or on neither. */
    if (sign < end && is_one_of(*sign, "+-") && (sign == *cursor || sign[1] == ' ')) {
        const char *second = skip_blanks(sign + 1, end);
        double size = 0.0;
        if (!is_one_of(*second, "+-") && scan_part(&second, end, comma, &size) == NUMBER_OK &&
            imaginary_unit(second, end) > 0) {
            value->imaginary = *sign == '-' ? -size : size;
            *cursor = second + imaginary_unit(second, end);
        }
    }
    return scan;
}

/* Reads a whole word such as mV, psec or m into the cell. Letter case counts here, unlike in a
 * header, since 0.2S is a slip for 0.25. */
static bool read_unit(const char *word, size_t length, Cell *cell) {
    static const struct {
        const char *text;
        int16_t exponent;
    } PREFIXES[] = {{"", 0},   {"a", -18},       {"f", -15},       {"p", -12}, {"n", -9},
                    {"u", -6}, {"\xc2\xb5", -6}, {"\xce\xbc", -6}, {"m", -3},  {"k", 3},
                    {"K", 3},  {"M", 6},         {"G", 9}};
    static const struct {
        const char *words;
        CellUnit unit;
    } UNITS[] = {{"v volt volts", UNIT_VOLTS},
                 {"w", UNIT_WATTS},
                 {"s sec", UNIT_SECONDS},
                 {"hz", UNIT_HERTZ},
                 {"ui", UNIT_SYMBOLS},
                 {"db dbm dbv dbc dbfs", UNIT_DECIBELS},
                 {"deg degrees \xc2\xb0", UNIT_DEGREES},
                 {"rad", UNIT_RADIANS}};
    for (size_t p = 0; p < COUNT_OF(PREFIXES) && length > 0 && length < 8; p++) {
        const size_t skip = strlen(PREFIXES[p].text);
        if (skip > length || !starts_with(word, PREFIXES[p].text) || *word == 'S')
            continue;
        size_t u = 0;
        while (u < COUNT_OF(UNITS) && !is_word_in(word + skip, length - skip, UNITS[u].words))
            u++;
        if (u < COUNT_OF(UNITS) || skip == length) {
            cell->unit = (uint8_t)(u < COUNT_OF(UNITS) ? UNITS[u].unit : UNIT_NONE);
            cell->exponent = PREFIXES[p].exponent;
            return true;
        }
    }
    return false;
}

/* Where a number that starts here ends together with its unit, or null if it has none. */
static const char *scan_quantity(const char *cursor, const char *end, bool comma, Cell *cell) {
    double value = 0.0;
    if (number_scan(&cursor, end, comma, &value) != NUMBER_OK)
        return NULL;
    const char *unit = skip_blanks(cursor, end);
    const size_t length = unit < end ? letters_at(unit) : 0;
    const bool is_float_suffix = length == 1 && *unit == 'f' && unit == cursor;
    return !is_float_suffix && read_unit(unit, length, cell) ? unit + length : NULL;
}

/* 2026-01-05, 5.1.2026 or 10:00:00, as in a title. */
static bool is_date(const char *start, size_t length) {
    size_t marks[4] = {0};
    for (size_t i = 1; i < length; i++)
        for (size_t kind = 0; kind < 4; kind++)
            marks[kind] += start[i] == "-/:."[kind];
    if (!is_digit(start[0]) || length < 8)
        return false;
    return marks[0] >= 2 || marks[1] == 2 || marks[2] == 2 ||
           (marks[3] == 2 &&
            (starts_with(start + length - 5, ".20") || starts_with(start + length - 5, ".19")));
}

static CellKind kind_of_non_number(const char *start, size_t length) {
    size_t digits = 0;
    size_t letters = 0;
    for (size_t i = 0; i < length; i++) {
        digits += is_digit(start[i]);
        letters += is_letter(start[i]);
    }
    const size_t sign = is_one_of(*start, "+-") ? 1 : 0;
    if (is_word_in(start + sign, length - sign, "nan inf infinity na n/a null none ?") ||
        *start == '#' || length == sign)
        return CELL_MALFORMED;
    if (is_date(start, length) || memchr(start, ' ', length) != NULL)
        return letters == 0 && !is_date(start, length) ? CELL_MALFORMED : CELL_WORD;
    if (syntax_at_number(start))
        return letters <= 2 ? CELL_MALFORMED : CELL_WORD;
    /* O.5 or l.25, but not h1 or S21. */
    const bool has_point = memchr(start, '.', length) || memchr(start, ',', length);
    return digits > 0 && letters <= 1 && (has_point || letters == 0) ? CELL_MALFORMED : CELL_WORD;
}

static void add_cell(Splitter *splitter, const char *start, const char *end) {
    Sheet *sheet = &splitter->sheet;
    start = skip_blanks(start, end);
    while (end > start && end[-1] == ' ')
        end--;
    Cell cell = {.offset = (uint32_t)(start - sheet->text),
                 .length = (uint32_t)(end - start),
                 .line = splitter->line,
                 .kind = CELL_EMPTY};
    if (end > start) {
        const char *cursor = start;
        CellValue value;
        const bool whole = scan_value(&cursor, end, true, &value) == NUMBER_OK && cursor == end;
        Cell quantity = cell;
        const bool has_unit =
            !whole && splitter->has_units && scan_quantity(start, end, true, &quantity) == end;
        cell = has_unit ? quantity : cell;
        splitter->has_bare_prefix |= has_unit && cell.unit == UNIT_NONE;
        cell.kind =
            (uint8_t)(whole || has_unit ? CELL_NUMBER : kind_of_non_number(start, cell.length));
    }
    /* A unit in a cell of its own belongs to the number before it. */
    Cell *before = splitter->row.count > 0 ? &sheet->cells[sheet->cell_count - 1] : NULL;
    Cell unit = cell;
    if (cell.kind == CELL_WORD && before != NULL && before->kind == CELL_NUMBER &&
        before->unit == UNIT_NONE && read_unit(start, cell.length, &unit) &&
        unit.unit != UNIT_NONE) {
        before->unit = unit.unit;
        before->exponent = unit.exponent;
    }
    sheet->cells = grow(sheet->cells, sheet->cell_count, sizeof cell);
    sheet->cells[sheet->cell_count++] = cell;
    splitter->row.count++;
    splitter->field_has_cell = true;
}

static void end_row(Splitter *splitter) {
    Sheet *sheet = &splitter->sheet;
    Row row = splitter->row;
    const Cell *cells = sheet->cells;
    /* A lone "" is how a one-column CSV file writes a hole. */
    const bool is_hole = row.count == 1 && splitter->field_has_cell && sheet->row_count > 0;
    row.ends_with_separator = !splitter->field_has_cell;
    while (!is_hole && row.count > 0 && cells[row.first + row.count - 1].kind == CELL_EMPTY)
        row.count--;
    if (row.count > 0) {
        sheet->rows = grow(sheet->rows, sheet->row_count, sizeof row);
        sheet->rows[sheet->row_count++] = row;
    }
    splitter->row = (Row){.first = (uint32_t)sheet->cell_count};
    splitter->field_has_cell = false;
}

static bool is_separator(const Sheet *sheet, char character) {
    return is_one_of(character, ";\t|") || (character == ',' && !sheet->decimal_comma);
}

/* Returns where the cell ends. Between separators a header such as "time (s)" is one cell. */
static const char *read_cell(Splitter *splitter, const char *start, const char *line_end,
                             bool line_has_separators) {
    const Sheet *sheet = &splitter->sheet;
    if (is_one_of(*start, "\"'")) {
        const char *close = memchr(start + 1, *start, (size_t)(line_end - start - 1));
        if (close == NULL)
            return start + 1;
        add_cell(splitter, start + 1, close);
        return close + 1;
    }
    const char *end = splitter->has_units
                          ? scan_quantity(start, line_end, sheet->decimal_comma, &(Cell){0})
                          : NULL;
    if (end != NULL && (end == line_end || *end == ' ' || is_separator(sheet, *end))) {
        add_cell(splitter, start, end);
        return end;
    }
    end = start;
    CellValue value;
    const bool is_phrase =
        scan_value(&end, line_end, sheet->decimal_comma, &value) == NUMBER_NONE &&
        line_has_separators && is_letter(*start);
    while (end < line_end && !is_separator(sheet, *end) && (is_phrase || *end != ' ')) {
        const char mark = *end++;
        if (is_one_of(mark, "=:") && !syntax_at_number(start))
            break;
    }
    add_cell(splitter, start, end);
    return end;
}

/* "50 ps, 3 mV, peak" has units, and the title "10 GHz backplane" has not: its first field goes on
 * in words. */
static bool has_units(const Sheet *sheet, const char *cursor, const char *end) {
    bool has_number = false;
    while (cursor < end && !(has_number && is_separator(sheet, *cursor))) {
        if (is_one_of(*cursor, " \"'") || is_separator(sheet, *cursor)) {
            cursor++;
            continue;
        }
        const char *after = cursor;
        CellValue value;
        if (scan_value(&after, end, sheet->decimal_comma, &value) != NUMBER_OK)
            return false;
        const char *unit_end = scan_quantity(cursor, end, sheet->decimal_comma, &(Cell){0});
        cursor = unit_end != NULL ? unit_end : after;
        has_number = true;
    }
    return true;
}

static bool has_letters(const char *cursor, const char *end) {
    while (cursor < end && (!is_letter(*cursor) || *cursor == 'e' || *cursor == 'E'))
        cursor++;
    return cursor < end;
}

static void split_line(Splitter *splitter, const char *cursor, const char *end) {
    bool has_separators = false;
    for (const char *scan = cursor; scan < end && !has_separators; scan++)
        has_separators = is_separator(&splitter->sheet, *scan);
    splitter->has_units = has_letters(cursor, end) && has_units(&splitter->sheet, cursor, end);
    bool after_mark = false; /* in "1,<tab>2" the tab is only spacing */
    while ((cursor = skip_blanks(cursor, end)) < end) {
        if (!is_separator(&splitter->sheet, *cursor)) {
            cursor = read_cell(splitter, cursor, end, has_separators);
            after_mark = false;
            continue;
        }
        const bool is_spacing = *cursor == '\t' && after_mark;
        if (!is_spacing) {
            if (!splitter->field_has_cell)
                add_cell(splitter, cursor, cursor);
            splitter->field_has_cell = false;
            after_mark = *cursor != '\t';
        }
        cursor++;
    }
}

Sheet sheet_split(const char *text, size_t first_line, const Syntax *syntax, bool decimal_comma) {
    Splitter splitter = {.sheet = {.text = text, .decimal_comma = decimal_comma},
                         .line = (uint32_t)first_line};
    for (const char *start = text; *start != '\0';) {
        const char *end = start + strcspn(start, "\n\v");
        split_line(&splitter, start, end);
        if (*end != '\n' || !syntax->is_matrix)
            end_row(&splitter);
        splitter.line += *end == '\n';
        for (const char *cursor = start; cursor < end; cursor++)
            splitter.line += *cursor == INNER_BREAK;
        start = end + (*end != '\0');
    }
    end_row(&splitter);
    /* Among SPICE's prefixes, the f of 500f is femto and not C's mark of a float. */
    for (size_t i = 0; splitter.has_bare_prefix && i < splitter.sheet.cell_count; i++) {
        Cell *cell = &splitter.sheet.cells[i];
        if (cell->kind == CELL_NUMBER && text[cell->offset + cell->length - 1] == 'f')
            cell->exponent = -15;
    }
    return splitter.sheet;
}

void sheet_free(Sheet *sheet) {
    free(sheet->cells);
    free(sheet->rows);
}

Cell sheet_cell(const Sheet *sheet, size_t row, size_t column) {
    const Cell *cells = sheet->cells + sheet->rows[row].first;
    if (column < sheet->rows[row].count)
        return cells[column];
    return (Cell){.offset = cells->offset, .line = cells->line, .kind = CELL_EMPTY};
}

CellValue cell_value(const Sheet *sheet, Cell cell) {
    const char *cursor = sheet->text + cell.offset;
    CellValue value;
    scan_value(&cursor, cursor + cell.length, true, &value);
    return value;
}

double cell_prefix(Cell cell) {
    return cell.exponent == 0 ? 1.0 : pow(10.0, cell.exponent);
}

Label cell_text(const Sheet *sheet, Cell cell) {
    return label("%.*s", cell.length < 200 ? (int)cell.length : 200, sheet->text + cell.offset);
}

bool cell_reject(const Sheet *sheet, Cell cell, const char *noun, size_t position,
                 Problem *problem) {
    const char *start = sheet->text + cell.offset;
    const char *cursor = start;
    CellValue value;
    if (cell.kind == CELL_EMPTY)
        return reject(problem, "line %u: %s %zu is empty; write 0 if it is zero", cell.line, noun,
                      position);
    const bool overflows =
        scan_value(&cursor, start + cell.length, true, &value) == NUMBER_OUT_OF_RANGE;
    return reject(problem, "line %u: %s %s", cell.line, quoted_span(start, cell.length).text,
                  overflows ? "is beyond the range of a double" : "is not a number");
}

RowCounts sheet_row_counts(const Sheet *sheet, size_t row) {
    RowCounts shape = {0};
    for (size_t column = sheet->rows[row].count; column-- > 0;) {
        const CellKind kind = sheet_cell(sheet, row, column).kind;
        shape.numbers += kind == CELL_NUMBER;
        shape.words += kind == CELL_WORD;
        shape.malformed += kind == CELL_MALFORMED;
        shape.first_filled = kind != CELL_EMPTY ? column : shape.first_filled;
    }
    return shape;
}
