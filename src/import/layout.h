/* Chooses the column, or the row, of a table that holds the values. */
#ifndef ISILAB_SRC_IMPORT_LAYOUT_H
#define ISILAB_SRC_IMPORT_LAYOUT_H

#include "src/import/grid.h"

/* Whether the names of the columns make even a single row a table, as "magnitude, phase" does. */
bool table_is_named(const Grid *columns);

/* Returns null with *is_table false, and no problem, where the rows are just a wrapped list. */
NumberList *table_read(const Grid *columns, const Syntax *syntax, bool *is_table, Problem *problem);

#endif
