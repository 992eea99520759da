/* Finds the names of a table's columns above it, in a row, a title or a comment. */
#ifndef ISILAB_SRC_IMPORT_HEADER_H
#define ISILAB_SRC_IMPORT_HEADER_H

#include "src/import/cells.h"

enum { NAMED_COLUMNS = 16 };

/* A name is empty if there is none. One from a row of units follows the column's own. */
typedef struct {
    Label names[NAMED_COLUMNS];
} Header;

/* For a body that starts at this row. `original` is the sheet's text with its comments still in. */
Header header_find(const Sheet *sheet, const char *original, size_t row, size_t columns);

#endif
