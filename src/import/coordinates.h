/* Parity-check matrices that are given by the coordinates of their ones, or as a full array: in
 * MatrixMarket's text format, and in MATLAB and NumPy files. The caller frees the matrix, whether
 * it is read or not. */
#ifndef ISILAB_SRC_IMPORT_COORDINATES_H
#define ISILAB_SRC_IMPORT_COORDINATES_H

#include "src/import/alist.h"
#include "src/import/format.h"

bool is_matrix_market(const char *text);

/* False, with the line in the problem, if it is malformed. The text starts on `first_line`. */
bool matrix_market_parse(const char *text, size_t first_line, SparseMatrix *checks,
                         Problem *problem);

bool is_array_file(const Document *document);

/* Reads the matrix that the options name, or the only one, or the one named H. *warning gets any
 * doubt about it. */
bool array_file_read_checks(const Document *document, SparseMatrix *checks, Label *warning,
                            Problem *problem);

#endif
