/* The third step of reading a list: which cells of the sheet are the values. */
#ifndef ISILAB_SRC_NUMBERS_LAYOUT_H
#define ISILAB_SRC_NUMBERS_LAYOUT_H

#include "src/numbers/cells.h"
#include "src/numbers/values.h"

/* The rows that hold values, between titles above and notes below. */
typedef struct {
    const Sheet *sheet;
    size_t first, end;
    size_t columns; /* of the longest row */
    double scale;   /* the common factor that MATLAB prints above its values */
} Body;

/* Picks the one column, or row, of values from a table and leaves its index or time axis.
 * Returns null with *is_table false, and no problem, where the rows are just a wrapped list. */
NumberList *table_read(const Body *body, const Syntax *syntax, const ListOptions *options,
                       bool *is_table, Problem *problem);

#endif
