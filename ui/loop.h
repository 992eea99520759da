/* The event loop. It sleeps in poll on the terminal and the session's wake-up pipe. */
#ifndef ISILAB_UI_LOOP_H
#define ISILAB_UI_LOOP_H

#include "ui/lab.h"

/* Runs on the open terminal until the user quits or the terminal goes. Returns the signal that
 * ended it, or 0. */
int loop_run(Lab *lab);

#endif
