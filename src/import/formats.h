/* The one way in for lists of numbers: taps and powers, from a file, a flag, a preset, the prompt
 * or a paste. A format that knows the text or the file reads it, and the general reader has the
 * rest. */
#ifndef ISILAB_SRC_IMPORT_FORMATS_H
#define ISILAB_SRC_IMPORT_FORMATS_H

#include "src/import/format.h"
#include "src/util/read.h"

/* The value may be @FILE, and after that a colon and a column's number, or a name and a slice. */
const NumberList *list_read(const char *value, ListOptions options, FileAccess access,
                            Problem *problem);

/* Cuts what follows a colon from the path, and puts it in the options as a number or a name. */
void path_split_choice(char *path, ListOptions *options);

/* From the bytes of a file. */
NumberList *list_from_file(Document document, Problem *problem);

#endif
