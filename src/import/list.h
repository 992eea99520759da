/* Reads a list of numbers from any text that no format recognises. isilab-formats(5) lists
 * the forms that it takes.
 *
 * syntax.c removes the comments, and brackets.c the code around a list; named.c makes a table of
 * lists that belong together. cells.c splits what is left into rows of cells, body.c finds the rows
 * of values, and layout.c their column. meaning.c and axis.c then apply what the header and the
 * notes say, with the words that words.c knows. */
#ifndef ISILAB_SRC_IMPORT_LIST_H
#define ISILAB_SRC_IMPORT_LIST_H

#include "src/util/problem.h"

#include "src/import/values.h"

/* Returns the list, or null with the line and the cause in the problem. It fails if any number in
 * the text is neither used nor plainly part of a title or a note. */
NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem);

#endif
