/* Finds a list in brackets among code or console output. */
#ifndef ISILAB_SRC_IMPORT_BRACKETS_H
#define ISILAB_SRC_IMPORT_BRACKETS_H

#include "src/import/syntax.h"

/* If there are brackets, it blanks all but the one list, which `name` may choose. It refuses what
 * would change the values or could be more of them. */
bool brackets_isolate(const Source *source, const char *name);

/* A list in brackets with a name, as in "delays = [0 30 70] * 1e-9". */
typedef struct {
    Label name;
    const char *open, *close;
    double factor;
} NamedList;

/* Finds the next such list from `cursor` whose values are taken as they are written, and blanks its
 * factor. False if there is none. */
bool brackets_next_named(const Source *source, char *cursor, NamedList *found);

#endif
