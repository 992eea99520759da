/* Parity-check matrices that are written as a grid of whole numbers. */
#ifndef ISILAB_SRC_FORMATS_GRIDS_H
#define ISILAB_SRC_FORMATS_GRIDS_H

#include "src/formats/alist.h"

typedef enum { GRID_NONE, GRID_PLAIN, GRID_CYCLIC } GridKind;

/* By the first line of numbers, or failing that by the name. */
GridKind grid_kind(const char *text, const char *name);

/* As alist_parse. A plain grid has a row of 0s and 1s on each line, perhaps after a line with its
 * size. A quasi-cyclic one is as AFF3CT has it: columns, rows and lifting size; a shift or -1 for
 * each block; and perhaps a line with 0 for each punctured column. Those come first in the matrix,
 * and *punctured counts them. */
bool grid_parse(const char *text, GridKind kind, size_t first_line, SparseMatrix *checks,
                size_t *punctured, Problem *problem);

#endif
