/* Finds the rows of a sheet that hold the values. A number outside those rows must plainly belong
 * to a title, a header or a note, or else the text is refused. */
#ifndef ISILAB_SRC_IMPORT_BODY_H
#define ISILAB_SRC_IMPORT_BODY_H

#include "src/import/header.h"
#include "src/import/notes.h"

typedef struct {
    const Sheet *sheet;
    size_t first, end;
    size_t side;        /* columns on the left that hold an instrument's settings */
    size_t columns;     /* of the longest row */
    double scale;       /* the common factor that MATLAB prints above its values */
    bool is_named_list; /* "h = 0.9", and more values below */
    Header header;
    Notes notes;
} Body;

/* `original` is the sheet's text with its comments still in. */
bool body_find(const Sheet *sheet, const char *original, const Syntax *syntax, const char *noun,
               Body *body, Problem *problem);

#endif
