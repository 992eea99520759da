/* What terminfo says of the terminal that has been set up. */
#ifndef ISILAB_UI_TERMINAL_TERMINFO_H
#define ISILAB_UI_TERMINAL_TERMINFO_H

#include "ui/terminal/sequence.h"

/* Empty if it has no such string. */
const char *terminfo_string(const char *name);

/* Its keys that start with an ESC. The others cannot be told from control codes. */
void terminfo_keys(KnownKeys *known);

#endif
