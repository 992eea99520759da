/* Decides whether the commas in a list separate its values or are decimal commas. */
#ifndef ISILAB_SRC_IMPORT_COMMAS_H
#define ISILAB_SRC_IMPORT_COMMAS_H

#include "src/import/syntax.h"

typedef enum { COMMAS_SEPARATE, COMMAS_DECIMAL, COMMAS_PROBABLY_DECIMAL } CommaUse;

/* Fails, saying how to settle it, where both readings make sense. `original` is the text with its
 * comments still in, and `has_columns` is the user's word that the text is a table. */
bool commas_judge(const Source *source, const char *original, bool has_columns, CommaUse *use);

#endif
