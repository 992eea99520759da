/* A list of real or complex numbers. */
#ifndef ISILAB_SRC_NUMBERS_VALUES_H
#define ISILAB_SRC_NUMBERS_VALUES_H

#include "src/base/text.h"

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

/* One value with every digit, in a form that reads back. */
Label list_value_exact(const NumberList *list, size_t index);

/* Either may be null. */
bool list_equal(const NumberList *a, const NumberList *b);

/* Drops imaginary parts that are all zero. */
void list_simplify(NumberList *list);

/* A zeroed list for the caller to fill and then release. */
NumberList *list_new(size_t count, bool is_complex);

#endif
