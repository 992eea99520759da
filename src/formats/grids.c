#include "src/formats/grids.h"

#include "src/base/memory.h"
#include "src/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char GAPS[] = " \t,;[]";

typedef struct {
    const char *cursor;
    size_t line; /* of the latest row */
    long *row;
    size_t count; /* in it; 0 at the end of the text */
    Problem *problem;
} Rows;

static bool ends_row(const char *cursor) {
    return *cursor == '\0' || is_one_of(*cursor, "\n#%") || starts_with(cursor, "//");
}

/* A lone run of 0s and 1s is a row with no gaps. */
static bool read_cells(Rows *rows, const char *cursor) {
    const size_t run = strspn(cursor, "01");
    const bool is_packed = run > 3 && ends_row(cursor + run + strspn(cursor + run, GAPS));
    for (; !ends_row(cursor); cursor += strspn(cursor, GAPS)) {
        const char *start = cursor;
        const char *end = is_packed ? cursor + 1 : cursor + strcspn(cursor, " \t,;[]\n#%");
        double value = 0.0;
        if (number_scan(&cursor, end, false, &value) != NUMBER_OK || cursor != end ||
            value != round(value) || fabs(value) > 1e9)
            return reject(rows->problem, "line %zu: %s is not a whole number", rows->line,
                          quoted_span(start, (size_t)(end - start)).text);
        rows->row = grow(rows->row, rows->count, sizeof(long));
        rows->row[rows->count++] = (long)value;
    }
    return true;
}

static bool next_row(Rows *rows) {
    free(rows->row);
    rows->row = NULL;
    for (rows->count = 0; rows->count == 0 && *rows->cursor != '\0';) {
        const char *line = rows->cursor;
        rows->cursor += line_length(line) + (line[line_length(line)] != '\0');
        rows->line++;
        if (!read_cells(rows, line + strspn(line, GAPS)))
            return false;
    }
    return true;
}

static bool is_binary(const Rows *rows) {
    for (size_t i = 0; i < rows->count; i++)
        if (rows->row[i] != 0 && rows->row[i] != 1)
            return false;
    return rows->count > 0;
}

/* An alist goes on with its largest degrees, and a plain grid's size with a row. */
GridKind grid_kind(const char *text, const char *name) {
    Rows rows = {.cursor = text, .problem = &(Problem){.text = ""}};
    GridKind kind = !next_row(&rows) ? (ends_with(name, ".qc") ? GRID_CYCLIC : GRID_NONE)
                    : is_binary(&rows) && rows.count > 1        ? GRID_PLAIN
                    : rows.count == 3 || ends_with(name, ".qc") ? GRID_CYCLIC
                                                                : GRID_NONE;
    if (kind == GRID_NONE && rows.count == 2 && next_row(&rows) && rows.count > 2 &&
        is_binary(&rows))
        kind = GRID_PLAIN;
    free(rows.row);
    return kind;
}

/* A block's shift, or -1, row by row. */
typedef struct {
    long *shifts;
    size_t rows, columns, lift;
    size_t blocks; /* that are not empty */
} Base;

static bool add_row(Base *base, const Rows *rows, bool is_plain) {
    size_t degree = 0;
    if (rows->count != base->columns)
        return reject(rows->problem, "line %zu: %s, where the matrix has %s", rows->line,
                      counted(rows->count, "number").text, counted(base->columns, "column").text);
    if (is_plain && !is_binary(rows))
        return reject(rows->problem,
                      "line %zu: a plain matrix has only 0s and 1s; a quasi-cyclic base starts "
                      "with its columns, rows and lifting size",
                      rows->line);
    for (size_t i = 0; i < rows->count; i++) {
        const size_t used = base->rows * base->columns + i;
        if (rows->row[i] < -1)
            return reject(rows->problem, "line %zu: %ld is not a shift; give -1 for an empty block",
                          rows->line, rows->row[i]);
        base->shifts = grow(base->shifts, used, sizeof(long));
        base->shifts[used] = rows->row[i] - is_plain;
        degree += base->shifts[used] >= 0;
    }
    base->rows++;
    base->blocks += degree;
    if (degree > MAX_CHECK_DEGREE)
        return reject(
            rows->problem,
            "line %zu: %zu entries in a row, and the limit is %d; is this a generator matrix?",
            rows->line, degree, MAX_CHECK_DEGREE);
    return (base->blocks * base->lift <= MAX_MATRIX_ENTRIES &&
            base->rows * base->lift <= MAX_MATRIX_ROWS) ||
           reject(rows->problem, "line %zu: over %d entries or %d rows", rows->line,
                  MAX_MATRIX_ENTRIES, MAX_MATRIX_ROWS);
}

static bool read_plain(Rows *rows, Base *base) {
    const bool has_size = rows->count == 2 && !is_binary(rows);
    const double size[] = {has_size ? (double)rows->row[0] : 0.0,
                           has_size ? (double)rows->row[1] : 0.0};
    const size_t line = rows->line;
    bool good = !has_size || next_row(rows);
    *base = (Base){.columns = rows->count, .lift = 1};
    while (good && rows->count > 0)
        good = add_row(base, rows, true) && next_row(rows);
    return good &&
           (base->columns <= MAX_MATRIX_COLUMNS ||
            reject(rows->problem, "line %zu: over %d columns", line, MAX_MATRIX_COLUMNS)) &&
           (!has_size ||
            (fmin(size[0], size[1]) == fmin((double)base->rows, (double)base->columns) &&
             size[0] + size[1] == (double)(base->rows + base->columns)) ||
            reject(rows->problem, "line %zu: that is not the matrix's size, which is %zu by %zu",
                   line, base->rows, base->columns));
}

/* Leaves the line of punctured columns, if there is one, as the latest row. */
static bool read_cyclic(Rows *rows, Base *base) {
    const long *size = rows->row;
    if (rows->count != 3 || size[0] < 2 || size[1] < 1 || size[2] < 1 ||
        (double)size[0] * (double)size[2] > MAX_MATRIX_COLUMNS)
        return reject(
            rows->problem,
            "line %zu: give the base's columns, rows and lifting size, for up to %d columns in all",
            rows->line + (rows->line == 0), MAX_MATRIX_COLUMNS);
    const size_t wanted = (size_t)size[1];
    *base = (Base){.columns = (size_t)size[0], .lift = (size_t)size[2]};
    bool good = next_row(rows);
    while (good && base->rows < wanted)
        good = (rows->count > 0 || reject(rows->problem, "line %zu: the file ends after %zu of %s",
                                          rows->line, base->rows, counted(wanted, "row").text)) &&
               add_row(base, rows, false) && next_row(rows);
    if (!good || rows->count == 0)
        return good;
    Rows rest = {.cursor = rows->cursor, .line = rows->line, .problem = rows->problem};
    good = rows->count == base->columns && is_binary(rows)
               ? next_row(&rest) &&
                     (rest.count == 0 ||
                      reject(rows->problem, "line %zu: more follows the line of punctured columns",
                             rest.line))
               : reject(rows->problem,
                        "line %zu: after the %s, only a 0 or 1 for each column may follow, with 0 "
                        "for a punctured one",
                        rows->line, counted(wanted, "row").text);
    free(rest.row);
    return good;
}

/* `sent` has a 0 or 1 for each column of the base, or is null. */
static bool lift(const Base *base, const long *sent, SparseMatrix *checks, size_t *punctured) {
    size_t *order = allocate(base->columns, sizeof *order);
    size_t placed = 0;
    for (long is_sent = 0; is_sent <= 1; is_sent++) {
        *punctured = placed * base->lift;
        for (size_t column = 0; column < base->columns; column++)
            if ((sent == NULL || sent[column] != 0) == is_sent)
                order[placed++] = column;
    }
    if (matrix_allocate(checks, base->rows * base->lift, base->columns * base->lift,
                        base->blocks * base->lift) != STATUS_OK)
        out_of_memory();
    for (uint32_t row = 0, used = 0; row < checks->rows; checks->starts[++row] = used)
        for (size_t place = 0; place < base->columns; place++) {
            const long shift = base->shifts[row / base->lift * base->columns + order[place]];
            if (shift >= 0)
                checks->entries[used++] =
                    (uint32_t)(place * base->lift + (row + (size_t)shift) % base->lift);
        }
    free(order);
    return *punctured < checks->columns;
}

bool grid_parse(const char *text, GridKind kind, size_t first_line, SparseMatrix *checks,
                size_t *punctured, Problem *problem) {
    Rows rows = {.cursor = text, .line = first_line - 1, .problem = problem};
    Base base = {0};
    *checks = (SparseMatrix){0};
    const bool good = next_row(&rows) &&
                      (kind == GRID_PLAIN ? read_plain : read_cyclic)(&rows, &base) &&
                      (lift(&base, rows.row, checks, punctured) ||
                       reject(problem, "line %zu: every column is punctured", rows.line));
    free(rows.row);
    free(base.shifts);
    return good;
}
