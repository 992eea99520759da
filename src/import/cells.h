/* Splits the text of a list into rows of cells. Rows with no content are left out. */
#ifndef ISILAB_SRC_IMPORT_CELLS_H
#define ISILAB_SRC_IMPORT_CELLS_H

#include "src/import/syntax.h"

typedef enum {
    CELL_NUMBER,
    CELL_EMPTY,
    CELL_WORD,     /* could be part of a title or header */
    CELL_MALFORMED /* stands for a value but is none: 0.2S, NaN, 1e999 */
} CellKind;

/* What is written after a number, as in "50 ps" or "-3dB". */
typedef enum {
    UNIT_NONE, /* but there may be a prefix alone, as in SPICE's 500m */
    UNIT_VOLTS,
    UNIT_WATTS,
    UNIT_SECONDS,
    UNIT_HERTZ,
    UNIT_SYMBOLS,
    UNIT_DECIBELS,
    UNIT_DEGREES,
    UNIT_RADIANS
} CellUnit;

/* Where a cell is in the text, and what it holds. It is kept small, since a file can have eight
 * million. */
typedef struct {
    uint32_t offset, length, line;
    uint8_t kind;     /* a CellKind */
    uint8_t unit;     /* a CellUnit */
    int16_t exponent; /* of ten, for the unit's prefix */
} Cell;

typedef struct {
    uint32_t first, count;
    bool ends_with_separator;
} Row;

typedef struct {
    const char *text; /* borrowed */
    bool decimal_comma;
    Cell *cells;
    Row *rows;
    size_t cell_count, row_count;
} Sheet;

Sheet sheet_split(const char *text, size_t first_line, const Syntax *syntax, bool decimal_comma);
void sheet_free(Sheet *sheet);

/* Past the end of the row, this gives an empty cell. */
Cell sheet_cell(const Sheet *sheet, size_t row, size_t column);

typedef struct {
    double real, imaginary;
} CellValue;

/* The number as it is written, before its unit's prefix is applied. */
CellValue cell_value(const Sheet *sheet, Cell cell);

/* What the prefix of its unit stands for: 0.001 in "5 mV". */
double cell_prefix(Cell cell);

Label cell_text(const Sheet *sheet, Cell cell);

/* Explains why the cell, which should be value number `position`, is not a number. */
bool cell_reject(const Sheet *sheet, Cell cell, const char *noun, size_t position,
                 Problem *problem);

/* How many cells of each kind a row has. */
typedef struct {
    size_t first_filled; /* the first cell that is not empty */
    size_t numbers, words, malformed;
} RowCounts;

RowCounts sheet_row_counts(const Sheet *sheet, size_t row);

#endif
