/* Earlier and later settings. */
#ifndef ISILAB_SRC_SESSION_UNDO_H
#define ISILAB_SRC_SESSION_UNDO_H

#include "src/settings/settings.h"

enum { UNDO_DEPTH = 500 };

/* Starts zeroed. */
typedef struct {
    const Settings *states[UNDO_DEPTH];
    size_t count;
    size_t current;
} Undo;

/* Retains the settings as the current state, and forgets what could have been redone. */
void undo_record(Undo *undo, const Settings *settings);

/* Swaps the current state for one that differs only in its name. */
void undo_amend(Undo *undo, const Settings *settings);

/* Borrowed. Null if there is nothing further that way. */
const Settings *undo_step(Undo *undo, bool forwards);

void undo_free(Undo *undo);

#endif
