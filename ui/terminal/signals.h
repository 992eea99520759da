/* Catches signals for the event loop: each sets a flag and writes a byte to the wake-up pipe. */
#ifndef ISILAB_UI_TERMINAL_SIGNALS_H
#define ISILAB_UI_TERMINAL_SIGNALS_H

#include <stdbool.h>

/* `before_exit` must be safe in a signal handler: it runs before the program ends by a crash, or by
 * a termination signal that the lab has not acted on within a second. */
void signals_catch(int wake_descriptor, void (*before_exit)(void));
void signals_release(void);

/* Whether the signal has come since this was last asked. */
bool signals_take(int number);

/* Stops the whole job, as Ctrl-Z does elsewhere, and returns once it is continued. */
void signals_stop_job(void);

/* The signal that has told the lab to end, or 0. */
int signals_termination(void);

/* Keeps the job stopped until it is in the foreground. False if a termination signal comes first.
 */
bool signals_wait_for_foreground(bool (*is_foreground)(void));

#endif
