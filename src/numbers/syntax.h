/* The first step of reading a list: what is not data is overwritten with spaces, in place, so that
 * every value stays on its line. */
#ifndef ISILAB_SRC_NUMBERS_SYNTAX_H
#define ISILAB_SRC_NUMBERS_SYNTAX_H

#include "src/numbers/source.h"

/* `name` chooses among several lists, and may be null. */
bool syntax_strip(char *text, size_t first_line, const char *name, Syntax *syntax,
                  Problem *problem);

#endif
