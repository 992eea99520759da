/* MacKay's alist format for a parity-check matrix: the numbers of columns and rows, their largest
 * degrees, every column's degree, every row's, then a line of rows for each column and a line of
 * columns for each row, counted from 1 and perhaps padded with zeros. */
#ifndef ISILAB_SRC_IMPORT_ALIST_H
#define ISILAB_SRC_IMPORT_ALIST_H

#include "models/ldpc/matrix.h"
#include "src/util/problem.h"

enum {
    MAX_MATRIX_COLUMNS = 131072,
    MAX_MATRIX_ROWS = 2 * MAX_MATRIX_COLUMNS,
    MAX_MATRIX_ENTRIES = 4 << 20
};

/* False, with the line in the problem, if it is malformed. The text starts on `first_line`. The
 * caller frees the matrix either way. */
bool alist_parse(const char *text, size_t first_line, SparseMatrix *checks, Problem *problem);

/* Unpadded, with `indent` before each line and a line break before each too. */
void alist_format(const SparseMatrix *checks, const char *indent, Text *text);

#endif
