/* A key as the bytes that readline, with the user's inputrc, knows it by. */
#ifndef ISILAB_UI_TERMINAL_SPELLING_H
#define ISILAB_UI_TERMINAL_SPELLING_H

#include "src/util/text.h"
#include "ui/terminal/key.h"

/* Empty for a key that has no binding, whose sequence readline would insert as text. */
Label spelling_of(const Event *event);

/* Whether the bytes are, in the present keymap, the whole of a command or macro. */
bool spelling_is_bound(const char *bytes);

#endif
