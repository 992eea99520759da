/* The one reader of lists of numbers: taps and powers, from a file, a flag, the prompt or a paste.
 * isilab-preset(5) lists the forms that it takes.
 *
 * It works in three steps: syntax.c removes comments and the code around a list, cells.c splits
 * what is left into rows of cells, and list.c decides which cells are the values. */
#ifndef ISILAB_SRC_NUMBERS_LIST_H
#define ISILAB_SRC_NUMBERS_LIST_H

#include "src/base/problem.h"
#include "src/files/read.h"

/* A shared object (see shared_new). */
typedef struct {
    size_t count;
    double *real;
    double *imaginary; /* null unless some value has an imaginary part */
    Label origin;      /* how it was read, to follow a count: " from column 2", or empty */
} NumberList;

typedef struct {
    const char *noun;  /* "tap", for messages */
    size_t first_line; /* the number of the text's first line; 0 counts as 1 */
    size_t column;     /* from 1, if the user chose it; otherwise 0 */
    bool pair_columns; /* two columns of values are real and imaginary parts */
} ListOptions;

/* Null, with the line and the cause in the problem, unless every value is accounted for. */
const NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem);

/* The same for a setting's value, which may also be @FILE or @FILE:COLUMN. */
const NumberList *list_read(const char *value, ListOptions options, FileAccess access,
                            Problem *problem);

/* One value with every digit, in a form that reads back. */
Label list_value_exact(const NumberList *list, size_t index);

/* Either may be null. */
bool list_equal(const NumberList *a, const NumberList *b);

/* Drops imaginary parts that are all zero. */
void list_simplify(NumberList *list);

/* A zeroed list for the caller to fill and then release. */
NumberList *list_new(size_t count, bool is_complex);

#endif
