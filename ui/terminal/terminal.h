/* Sets up and restores the terminal, and shows pages on it. This is the only part of the program
 * that uses curses, and it handles one terminal. */
#ifndef ISILAB_UI_TERMINAL_TERMINAL_H
#define ISILAB_UI_TERMINAL_TERMINAL_H

#include <stdbool.h>

#include "ui/draw/page.h"
#include "ui/terminal/input.h"

/* Chooses the character set, and says whether the user's locale is UTF-8. Numbers stay in the C
 * locale. */
bool terminal_set_locale(void);

/* Whether plots may use block and braille characters unless the user says otherwise. */
bool terminal_suits_unicode(void);

/* Whether the lab can run on this terminal. With `input_was_data` the keys may come from the
 * terminal itself, because standard input has been read to its end. */
bool terminal_is_usable(bool input_was_data);

/* False while the lab is a background job, which must leave the terminal alone. */
bool terminal_is_foreground(void);

/* Starts curses. If that fails, it returns false and has changed nothing. */
bool terminal_open(void);
void terminal_close(void);

/* Gives the terminal back as it was found, and takes it again. */
void terminal_leave(void);
void terminal_enter(void);

/* The same as terminal_leave, from a signal handler. It never blocks. */
void terminal_leave_now(void);

/* One of the terminal's capabilities, or an empty string if terminfo has none of that name. */
const char *terminfo_string(const char *name);

/* The keys that terminfo lists for it and that start with an ESC. The others cannot be told from
 * control codes. */
void terminal_known_keys(KnownKeys *known);

int terminal_input_descriptor(void);

/* Asks the window for its size. */
Rect terminal_size(void);

/* Sends what differs from the last page. */
void terminal_show(const Page *page);

/* Makes the next page go out in full. */
void terminal_invalidate(void);

/* ---- Signals ---- */

/* Catches signals for the event loop: each sets a flag and writes a byte to the wake-up pipe. */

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
