/* Parity-check matrices that are written as a grid of whole numbers. */
#ifndef ISILAB_SRC_IMPORT_GRIDS_H
#define ISILAB_SRC_IMPORT_GRIDS_H

#include "src/import/alist.h"

typedef enum { GRID_NONE, GRID_PLAIN, GRID_CYCLIC } GridKind;

/* By the first line of numbers, or failing that by the name. */
GridKind grid_kind(const char *text, const char *name);

/* As alist_parse. A plain grid has a row of 0s and 1s on each line, perhaps after a line with its
 * size. A quasi-cyclic one is as AFF3CT has it: columns, rows and lifting size; a shift or -1 for
 * each block; and perhaps a line with 0 for each punctured column. The caller
 * frees *is_punctured, which has an entry for each column of the matrix. */
bool grid_parse(const char *text, GridKind kind, size_t first_line, SparseMatrix *checks,
                bool **is_punctured, Problem *problem);

typedef enum { BASE_GRAPH_NONE, BASE_GRAPH_REFUSED, BASE_GRAPH_COMPLETED } BaseGraphResult;

/* A base that does not state its lifting size is a bare grid of shifts, or 5G's table with eight
 * sets of them. If the text is one, this appends it in the quasi-cyclic form above, or refuses it
 * because `lift` is 0 or does not suit it. */
BaseGraphResult base_graph_complete(const char *text, size_t lift, Text *complete,
                                    Problem *problem);

#endif
