/* Whether the commas in a list separate its values or are decimal commas. */
#ifndef ISILAB_SRC_NUMBERS_COMMAS_H
#define ISILAB_SRC_NUMBERS_COMMAS_H

#include "src/base/problem.h"

/* Fails, saying how to settle it, where both readings make sense. `has_columns` is the user's word
 * that the text is a table. */
bool commas_are_decimal(const char *text, size_t first_line, bool has_columns, bool *decimal,
                        Problem *problem);

#endif
