/* Reads the body of a table. A line is one of its columns, or one of its rows if the table runs
 * across the page. These functions choose the line that holds the values, find its axis of time,
 * delay or frequency, and convert decibels, powers or magnitudes and phases to amplitudes. */
#ifndef ISILAB_SRC_IMPORT_GRID_H
#define ISILAB_SRC_IMPORT_GRID_H

#include "src/import/body.h"
#include "src/import/values.h"

enum { NO_LINE = -1 };

/* The body seen as `lines` sequences of `length` cells: its columns, or else its rows. */
typedef struct {
    const Body *body;
    bool by_rows;
    size_t lines, length;
    size_t skip;    /* cells at the start of each row that label it */
    bool are_parts; /* there are two columns, and the signal is complex */
    const ListOptions *options;
    Meaning meanings[NAMED_COLUMNS]; /* of each line's name, and of the unit in its cells */
    bool rises[NAMED_COLUMNS]; /* line_rises, which would otherwise read a long line many times */
} Grid;

/* With `by_rows`, a word at the start of the first row shows that each row starts with its name. */
Grid grid_new(const Body *body, const ListOptions *options, bool by_rows);

typedef enum { LINE_VALUES, LINE_AXIS, LINE_BROKEN_AXIS, LINE_UNUSED } LineKind;

Cell cell_at(const Grid *grid, size_t line, size_t position);

/* The real part of a cell's value, with its unit's prefix applied: 0.005 for "5 mV". */
double real_at(const Grid *grid, size_t line, size_t position);

/* A line's name, which is empty if it has no header, and what that name means. */
Label line_name(const Grid *grid, size_t line);
Meaning line_meaning(const Grid *grid, size_t line);
bool line_means(const Grid *grid, size_t line, uint32_t kinds);

/* Adds what a unit in a cell says to the meaning of its name. */
void meaning_add_unit(Meaning *meaning, CellUnit unit);

bool line_is_numbers(const Grid *grid, size_t line);
bool line_is_whole(const Grid *grid, size_t line);

/* Whether it is all numbers, never falls, and ends higher than it starts. */
bool line_rises(const Grid *grid, size_t line);

/* One unit in the last printed digit; 0 for a plain integer, which was not rounded. */
double cell_resolution(const Sheet *sheet, Cell cell);

/* An axis rises in even steps, give or take the rounding of its digits. One that rises evenly but
 * for a few places has lost or repeated a row; *uneven_at is then the first such place. */
LineKind line_classify(const Grid *grid, size_t line, size_t *uneven_at);

/* Fails unless it is all numbers. */
bool line_check_numbers(const Grid *grid, size_t line, const char *noun, Problem *problem);

typedef enum { AXIS_NONE, AXIS_TIME, AXIS_DELAY, AXIS_FREQUENCY } AxisKind;

/* What a line's name or unit says that it is. Such an axis need not be evenly spaced. */
AxisKind axis_kind(const Grid *grid, size_t line);

/* The axis that goes with a line of values: the nearest before it, or else the first after it.
 * NO_LINE if there is none. */
ptrdiff_t axis_find(const Grid *grid, size_t values);

/* Gives the list, which holds that line, its form and its axis. With `are_powers` it holds the mean
 * powers of paths. */
bool axis_apply(const Grid *grid, size_t values, bool are_powers, NumberList *list,
                Problem *problem);

/* Spaces the samples of a list with no axis as the notes say, if they do. */
void axis_apply_notes(const Notes *notes, NumberList *list);

/* Whether the names of the columns make even a single row a table, as "magnitude, phase" does. */
bool table_is_named(const Grid *columns);

/* Chooses the line that holds the values, and reads it. Returns null with *is_table false, and no
 * problem, where the rows are just a wrapped list. */
NumberList *table_read(const Grid *columns, const Syntax *syntax, bool *is_table, Problem *problem);

/* Reads a line of a table as amplitudes, with its axis. `partner` is the line of its imaginary
 * parts or its phases, or NO_LINE. */
NumberList *grid_read_line(const Grid *grid, size_t line, ptrdiff_t partner, Problem *problem);

/* Reads cells that are one list with this name, which may be empty. */
NumberList *grid_read_cells(const Grid *grid, const Cell *cells, size_t count, const char *name,
                            Problem *problem);

#endif
