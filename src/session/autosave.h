/* Keeps a lab's settings for --resume as they change, so that they outlive a crash or SIGKILL. It
 * has a thread of its own: a slow disk holds up no key, and a stalled terminal holds up no write.
 */
#ifndef ISILAB_SRC_SESSION_AUTOSAVE_H
#define ISILAB_SRC_SESSION_AUTOSAVE_H

#include "src/settings/settings.h"

typedef struct Keeper Keeper;

/* `wake_descriptor` is as for worker_create. */
Keeper *keeper_open(int wake_descriptor);

/* They are on disk within about half a second. The same settings again cost nothing. */
void keeper_note(Keeper *keeper, const Settings *settings);

/* Writes the last settings at once, on the caller's thread. Nothing more is written after it. */
bool keeper_write_now(Keeper *keeper, const Settings *settings, Problem *problem);

void keeper_close(Keeper *keeper);

#endif
