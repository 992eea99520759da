/* Turns the numbers of a list into amplitudes, by what their name, their unit and the notes say
 * that they are: decibels, powers, or magnitudes and phases. */
#ifndef ISILAB_SRC_IMPORT_MEANING_H
#define ISILAB_SRC_IMPORT_MEANING_H

#include "src/import/grid.h"

/* Reads a line of a table with its axis. `partner` is the line of its imaginary parts or its
 * phases, or NO_LINE. */
NumberList *meaning_read_line(const Grid *grid, size_t line, ptrdiff_t partner, Problem *problem);

/* Reads cells that are one list with this name, which may be empty. */
NumberList *meaning_read_cells(const Grid *grid, const Cell *cells, size_t count, const char *name,
                               Problem *problem);

#endif
