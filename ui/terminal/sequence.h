/* The escape sequences that terminals send for keys and clicks.
 *
 * What terminfo says of the terminal goes first. Over SSH the terminal often is not what TERM says,
 * so the forms of xterm, rxvt and the Linux console are known besides. Curses does not decode them,
 * because it would wait after an ESC, and because readline needs the bytes. */
#ifndef ISILAB_UI_TERMINAL_SEQUENCE_H
#define ISILAB_UI_TERMINAL_SEQUENCE_H

#include "ui/terminal/key.h"

#include <stddef.h>

enum { MAX_KNOWN_KEYS = 192, SEQUENCE_INCOMPLETE = 0, NOT_A_SEQUENCE = 1 };

/* Each has its `key`, modifiers and `bytes`. Starts zeroed. */
typedef struct {
    Event keys[MAX_KNOWN_KEYS];
    size_t count;
} KnownKeys;

/* The length of the sequence at the start of `bytes`, which is an ESC, or one of the two values
 * above. The key is PRESS_NONE for a report of no use, such as the release of a button. */
size_t sequence_decode(const KnownKeys *known, const char *bytes, Event *event);

#endif
