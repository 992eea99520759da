/* The one reader of lists of numbers: taps and powers, from a file, a flag, the prompt or a paste.
 * isilab-preset(5) lists the forms that it takes.
 *
 * It works in three steps: syntax.c removes comments and the code around a list, cells.c splits
 * what is left into rows of cells, and list.c decides which cells are the values. */
#ifndef ISILAB_SRC_NUMBERS_LIST_H
#define ISILAB_SRC_NUMBERS_LIST_H

#include "src/base/problem.h"
#include "src/files/read.h"
#include "src/numbers/values.h"

/* Null, with the line and the cause in the problem, unless every value is accounted for. */
const NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem);

/* The same for a setting's value, which may also be @FILE or @FILE:COLUMN. */
const NumberList *list_read(const char *value, ListOptions options, FileAccess access,
                            Problem *problem);

#endif
