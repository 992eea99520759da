/* Reads parity-check matrices that are written as a grid of whole numbers. */
#include "src/import/matrix_formats.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char GAPS[] = " \t,;[]\"";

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
        const char *end = is_packed ? cursor + 1 : cursor + strcspn(cursor, " \t,;[]\"\n#%");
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
        rows->cursor = next_line(line);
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
MatrixGridKind matrix_grid_kind(const char *text, const char *name) {
    Rows rows = {.cursor = text, .problem = &(Problem){.text = ""}};
    MatrixGridKind kind = !next_row(&rows)
                              ? (ends_with(name, ".qc") ? MATRIX_GRID_CYCLIC : MATRIX_GRID_NONE)
                          : is_binary(&rows) && rows.count > 1        ? MATRIX_GRID_PLAIN
                          : rows.count == 3 || ends_with(name, ".qc") ? MATRIX_GRID_CYCLIC
                                                                      : MATRIX_GRID_NONE;
    if (kind == MATRIX_GRID_NONE && rows.count == 2 && next_row(&rows) && rows.count > 2 &&
        is_binary(&rows))
        kind = MATRIX_GRID_PLAIN;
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

/* `sent` has a 0 or 1 for each column of the base, or is null. False if no column is sent. */
static bool lift(const Base *base, const long *sent, SparseMatrix *checks, bool **is_punctured) {
    if (matrix_allocate(checks, base->rows * base->lift, base->columns * base->lift,
                        base->blocks * base->lift) != STATUS_OK)
        out_of_memory();
    uint32_t used = 0;
    for (size_t row = 0; row < base->rows; row++)
        for (size_t lane = 0; lane < base->lift; lane++) {
            for (size_t column = 0; column < base->columns; column++) {
                const long shift = base->shifts[row * base->columns + column];
                if (shift >= 0)
                    checks->entries[used++] =
                        (uint32_t)(column * base->lift + (lane + (size_t)shift) % base->lift);
            }
            checks->starts[row * base->lift + lane + 1] = used;
        }
    bool is_any_sent = sent == NULL;
    *is_punctured = allocate(checks->columns, sizeof(bool));
    for (size_t column = 0; sent != NULL && column < base->columns; column++) {
        memset(*is_punctured + column * base->lift, sent[column] == 0, base->lift);
        is_any_sent |= sent[column] != 0;
    }
    return is_any_sent;
}

bool matrix_grid_parse(const char *text, MatrixGridKind kind, size_t first_line,
                       SparseMatrix *checks, bool **is_punctured, Problem *problem) {
    Rows rows = {.cursor = text, .line = first_line - 1, .problem = problem};
    Base base = {0};
    *checks = (SparseMatrix){0};
    const bool good = next_row(&rows) &&
                      (kind == MATRIX_GRID_PLAIN ? read_plain : read_cyclic)(&rows, &base) &&
                      (lift(&base, rows.row, checks, is_punctured) ||
                       reject(problem, "line %zu: every column is punctured", rows.line));
    free(rows.row);
    free(base.shifts);
    return good;
}

enum { NR_SETS = 8, NR_ROWS = 46, NR_COLUMNS = 68, NR_LARGEST_LIFT = 384 };

/* 5G's two base graphs are 46 by 68 and 42 by 52. */
static bool has_nr_shape(const Base *base) {
    return (base->rows == NR_ROWS && base->columns == NR_COLUMNS) ||
           (base->rows == 42 && base->columns == 52);
}

/* The set of shifts for a lifting size, by 3GPP TS 38.212, Table 5.3.2-1: the sizes of set i are
 * 2i + 1 times a power of two. NR_SETS if it is in none. */
static size_t nr_set(size_t lift) {
    size_t odd = lift;
    while (odd > 0 && odd % 2 == 0)
        odd /= 2;
    return lift >= 2 && lift <= NR_LARGEST_LIFT && odd / 2 < NR_SETS ? odd / 2 : NR_SETS;
}

/* As in that standard's Tables 5.3.2-2 and 5.3.2-3, a line has a block's row, which may be left
 * out where it repeats, its column, and its shift in each set. Headings are passed over. */
static bool read_nr_table(const char *text, size_t set, Base *base) {
    Rows rows = {.cursor = text, .problem = &(Problem){.text = ""}};
    long shifts[NR_ROWS][NR_COLUMNS];
    long row = -1;
    bool good = true;
    memset(shifts, -1, sizeof shifts);
    while (good && *rows.cursor != '\0') {
        const bool is_block = next_row(&rows) && rows.count > NR_SETS;
        if (!is_block) {
            good = row < 0 || (rows.count == 0 && *rows.cursor == '\0');
            continue;
        }
        const long *cells = rows.row + rows.count - NR_SETS - 1;
        row = rows.count == NR_SETS + 2 ? rows.row[0] : row;
        good = rows.count <= NR_SETS + 2 && row >= 0 && row < NR_ROWS && cells[0] >= 0 &&
               cells[0] < NR_COLUMNS && cells[1 + set] >= 0;
        if (good) {
            shifts[row][cells[0]] = cells[1 + set];
            base->rows = (size_t)row + 1;
            base->columns =
                (size_t)cells[0] >= base->columns ? (size_t)cells[0] + 1 : base->columns;
        }
    }
    free(rows.row);
    if (!good || !has_nr_shape(base))
        return false;
    base->shifts = allocate(base->rows * base->columns, sizeof(long));
    for (size_t i = 0; i < base->rows; i++)
        memcpy(base->shifts + i * base->columns, shifts[i], base->columns * sizeof(long));
    return true;
}

/* Rows of one length with no line of sizes above them, and a -1 somewhere. */
static bool read_bare_base(const char *text, Base *base) {
    Rows rows = {.cursor = text, .problem = &(Problem){.text = ""}};
    bool good = next_row(&rows) && rows.count > 3;
    *base = (Base){.columns = rows.count, .lift = 1};
    while (good && rows.count > 0)
        good = add_row(base, &rows, false) && next_row(&rows);
    free(rows.row);
    return good && base->rows > 1 && base->blocks < base->rows * base->columns;
}

BaseGraphResult base_graph_complete(const char *text, size_t lift, Text *complete,
                                    Problem *problem) {
    Base base = {0};
    const bool is_table = read_nr_table(text, nr_set(lift) % NR_SETS, &base);
    const bool is_base = is_table || read_bare_base(text, &base);
    const bool good = is_base && lift > 0 && (!is_table || nr_set(lift) < NR_SETS);
    if (is_base && lift == 0)
        reject(
            problem,
            "this is a %s of %zu by %zu blocks with no lifting size; give it after the name, as %s",
            has_nr_shape(&base) ? "5G base graph" : "quasi-cyclic base matrix", base.rows,
            base.columns,
            has_nr_shape(&base) ? "FILE:384, and puncture twice as many columns, as 1-768"
                                : "FILE:96");
    else if (is_base && !good)
        reject(problem,
               "%zu is not a lifting size of 5G; those are 2 to 384, and a power of two "
               "times an odd number up to 15",
               lift);
    if (good)
        text_printf(complete, "%zu %zu %zu", base.columns, base.rows, lift);
    for (size_t i = 0; good && i < base.rows * base.columns; i++)
        text_printf(complete, "%c%ld", i % base.columns == 0 ? '\n' : ' ', base.shifts[i]);
    free(base.shifts);
    return good ? BASE_GRAPH_COMPLETED : is_base ? BASE_GRAPH_REFUSED : BASE_GRAPH_NONE;
}
