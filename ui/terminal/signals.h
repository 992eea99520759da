/* Signals, turned into flags and a byte on the wake-up pipe. */
#ifndef ISILAB_UI_TERMINAL_SIGNALS_H
#define ISILAB_UI_TERMINAL_SIGNALS_H

#include <stdbool.h>

/* `last_words` must be safe in a signal handler: it runs before a crash ends the program, or an
 * ending that the lab has not acted on within a second. */
void signals_catch(int wake_descriptor, void (*last_words)(void));
void signals_release(void);

/* Whether the signal has come since this was last asked. */
bool signals_take(int number);

/* Stops the whole job, as Ctrl-Z does elsewhere, and returns once it is continued. */
void signals_stop_job(void);

/* The signal that has told the lab to end, or 0. */
int signals_ending(void);

/* Stays stopped, as a background job that wants the terminal does. False if told to end instead. */
bool signals_await(bool (*is_foreground)(void));

#endif
