/* Finds a table's axis of time, delay or frequency, and gives it to the list of its values. */
#ifndef ISILAB_SRC_IMPORT_AXIS_H
#define ISILAB_SRC_IMPORT_AXIS_H

#include "src/import/grid.h"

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

#endif
