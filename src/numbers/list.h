/* The general reader of lists of numbers, for text that no format claims. isilab-preset(5) lists
 * the forms that it takes.
 *
 * syntax.c removes comments and the code around a list, cells.c splits what is left into rows of
 * cells, body.c finds the rows of values, and layout.c the column. */
#ifndef ISILAB_SRC_NUMBERS_LIST_H
#define ISILAB_SRC_NUMBERS_LIST_H

#include "src/base/problem.h"

#include "src/numbers/values.h"

/* Null, with the line and the cause in the problem, unless every value is accounted for. */
NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem);

#endif
