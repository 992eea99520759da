/* The last step of reading a list: which column of a table holds the values. */
#ifndef ISILAB_SRC_NUMBERS_LAYOUT_H
#define ISILAB_SRC_NUMBERS_LAYOUT_H

#include "src/numbers/body.h"
#include "src/numbers/values.h"

/* Picks the one column, or row, of values from a table and leaves its index or time axis.
 * Returns null with *is_table false, and no problem, where the rows are just a wrapped list. */
NumberList *table_read(const Body *body, const Syntax *syntax, const ListOptions *options,
                       bool *is_table, Problem *problem);

#endif
