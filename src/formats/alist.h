/* MacKay's alist format for a parity-check matrix: the numbers of columns and rows, their largest
 * degrees, every column's degree, every row's, then a line of rows for each column and a line of
 * columns for each row, counted from 1 and perhaps padded with zeros. */
#ifndef ISILAB_SRC_FORMATS_ALIST_H
#define ISILAB_SRC_FORMATS_ALIST_H

#include "models/ldpc/code.h"
#include "src/base/problem.h"

enum { MAX_BLOCK = 131072 };

/* A shared object. */
typedef struct {
    char *name; /* the file's, as it was given */
    Code *code;
} Alist;

/* Null, with the line in the problem, if it is malformed. The text starts on `first_line`. */
const Alist *alist_parse(const char *text, const char *name, size_t first_line, Problem *problem);

/* Unpadded, with `indent` before each line and a line break before each too. */
void alist_format(const Alist *alist, const char *indent, Text *text);

/* Whether the matrices are the same. Either may be null. */
bool alist_equal(const Alist *a, const Alist *b);

#endif
