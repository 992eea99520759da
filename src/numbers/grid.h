/* The body of a table, as lines of cells that may be values or an axis. */
#ifndef ISILAB_SRC_NUMBERS_GRID_H
#define ISILAB_SRC_NUMBERS_GRID_H

#include "src/numbers/body.h"

enum { NO_LINE = -1 };

/* The body seen as `lines` sequences of `length` cells: its columns, or else its rows. */
typedef struct {
    const Body *body;
    bool by_rows;
    size_t lines, length;
    size_t skip;    /* cells at the start of each row that label it */
    bool are_parts; /* there are two columns, and the signal is complex */
} Grid;

typedef enum { LINE_VALUES, LINE_AXIS, LINE_BROKEN_AXIS, LINE_UNUSED } LineKind;

Cell cell_at(const Grid *grid, size_t line, size_t position);
double real_at(const Grid *grid, size_t line, size_t position);

/* Empty if it has no header. */
Label line_name(const Grid *grid, size_t line);
bool is_named(const Grid *grid, size_t line, const char *words);

/* The first line with such a name, or NO_LINE. */
ptrdiff_t line_named(const Grid *grid, const char *words);

/* One unit in the last printed digit; 0 for a plain integer, which was not rounded. */
double resolution_of(const Sheet *sheet, Cell cell);

/* An axis rises in even steps, give or take the rounding of its digits. One that rises evenly but
 * for a few places has lost or repeated a row; *flaw is then the first such place. */
LineKind judge_line(const Grid *grid, size_t line, size_t *flaw);

/* Fails unless it is all numbers. */
bool check_line(const Grid *grid, size_t line, const char *noun, Problem *problem);

#endif
