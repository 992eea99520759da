/* The event loop. It sleeps in poll on the terminal and the session's wake-up pipe. */
#ifndef ISILAB_UI_APP_LOOP_H
#define ISILAB_UI_APP_LOOP_H

#include "src/session/autosave.h"
#include "ui/views/lab.h"

/* Runs on the open terminal until the user quits, the terminal goes or a signal ends it. */
void loop_run(Lab *lab, Keeper *keeper);

#endif
