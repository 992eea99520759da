/* Makes one table of the named lists in JSON or in code that belong together, such as "delays" and
 * "powers", t and h, or the members of a list of records. */
#ifndef ISILAB_SRC_IMPORT_NAMED_H
#define ISILAB_SRC_IMPORT_NAMED_H

#include "src/util/text.h"

typedef struct {
    Text text;      /* the rest of the original as comments, then a header and the rows */
    Label names;    /* of the lists, for messages */
    Label left_out; /* the name of an axis that has another length than the values, or empty */
    bool has_line_of_sight;
} NamedTable;

/* `stripped` is `original` with its comments blanked. `chosen` is the name of the list of values
 * that the user chose, or null. False if no lists belong together. The caller frees the text. */
bool named_table_find(const char *stripped, const char *original, const char *chosen,
                      NamedTable *table);

#endif
