/* Saves the lab's settings for --resume whenever they change, so that they outlive a crash or
 * SIGKILL. It writes on a thread of its own, so a slow disk does not delay keys and a stalled
 * terminal does not delay the write. */
#ifndef ISILAB_SRC_SESSION_AUTOSAVE_H
#define ISILAB_SRC_SESSION_AUTOSAVE_H

#include "src/settings/settings.h"

typedef struct Autosave Autosave;

/* `wake_descriptor` is as for worker_create. */
Autosave *autosave_open(int wake_descriptor);

/* Has the settings written within about half a second. The same ones again cost nothing. */
void autosave_update(Autosave *autosave, const Settings *settings);

/* Writes the last settings at once, on the caller's thread. Nothing more is written after it. */
bool autosave_write_now(Autosave *autosave, const Settings *settings, Problem *problem);

void autosave_close(Autosave *autosave);

#endif
