/* A list in brackets, among code or console output. */
#ifndef ISILAB_SRC_NUMBERS_BRACKETS_H
#define ISILAB_SRC_NUMBERS_BRACKETS_H

#include "src/numbers/source.h"

/* If there are brackets, it blanks all but the one list, which `name` may choose. It refuses what
 * would change the values or could be more of them. */
bool brackets_isolate(const Source *source, const char *name);

#endif
