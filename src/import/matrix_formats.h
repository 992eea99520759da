/* Reads parity-check matrices in each of their formats: alist, grids of whole numbers,
 * MatrixMarket, and the arrays of MATLAB and NumPy files. The caller frees the matrix, whether it
 * is read or not. */
#ifndef ISILAB_SRC_IMPORT_MATRIX_FORMATS_H
#define ISILAB_SRC_IMPORT_MATRIX_FORMATS_H

#include "models/ldpc/matrix.h"
#include "src/import/formats.h"

enum {
    MAX_MATRIX_COLUMNS = 131072,
    MAX_MATRIX_ROWS = 2 * MAX_MATRIX_COLUMNS,
    MAX_MATRIX_ENTRIES = 4 << 20
};

/* How far a reader has got in the text of a matrix. */
typedef struct {
    const char *cursor;
    size_t line;
    Problem *problem;
} MatrixReader;

/* MacKay's alist format has the numbers of columns and rows, their largest degrees, every column's
 * degree, every row's, then a line of rows for each column and a line of columns for each row,
 * counted from 1 and perhaps padded with zeros.
 *
 * Returns false, with the line in the problem, if the text is malformed. It starts on `first_line`.
 */
bool alist_parse(const char *text, size_t first_line, SparseMatrix *checks, Problem *problem);

/* Writes an alist without padding, with a line break and `indent` before each line. */
void alist_format(const SparseMatrix *checks, const char *indent, Text *text);

typedef enum { MATRIX_GRID_NONE, MATRIX_GRID_PLAIN, MATRIX_GRID_CYCLIC } MatrixGridKind;

/* Tells the kind of grid by its first line of numbers, or failing that by the file's name. */
MatrixGridKind matrix_grid_kind(const char *text, const char *name);

/* Reads a grid, and fails as alist_parse does. A plain grid has a row of 0s and 1s on each line,
 * perhaps after a line with its size. A quasi-cyclic one is as AFF3CT has it: columns, rows and
 * lifting size; a shift or -1 for each block; and perhaps a line with 0 for each punctured column.
 * The caller frees *is_punctured, which has an entry for each column of the matrix. */
bool matrix_grid_parse(const char *text, MatrixGridKind kind, size_t first_line,
                       SparseMatrix *checks, bool **is_punctured, Problem *problem);

typedef enum { BASE_GRAPH_NONE, BASE_GRAPH_REFUSED, BASE_GRAPH_COMPLETED } BaseGraphResult;

/* A base that does not state its lifting size is a bare grid of shifts, or 5G's table with eight
 * sets of them. If the text is one, this appends it in the quasi-cyclic form above, or refuses it
 * because `lift` is 0 or does not suit it. */
BaseGraphResult base_graph_complete(const char *text, size_t lift, Text *complete,
                                    Problem *problem);

bool is_matrix_market(const char *text);

/* Reads MatrixMarket's text format. False, with the line in the problem, if it is malformed. The
 * text starts on `first_line`. */
bool matrix_market_parse(const char *text, size_t first_line, SparseMatrix *checks,
                         Problem *problem);

/* Whether it is a MATLAB or NumPy file. */
bool is_array_file(const Document *document);

/* Reads the matrix that the options name, or the only one, or the one named H. *warning gets any
 * doubt about it. */
bool array_file_read_checks(const Document *document, SparseMatrix *checks, Label *warning,
                            Problem *problem);

#endif
