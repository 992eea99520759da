/* Keeps the prompt's history in a file. Each line is appended under a lock as it is entered, so
 * labs that run at the same time lose nothing. If the file cannot be used, the history lasts until
 * the lab ends. */
#ifndef ISILAB_UI_TERMINAL_HISTORY_H
#define ISILAB_UI_TERMINAL_HISTORY_H

/* Reads the saved lines, and trims the file if it has grown long. */
void history_load(void);

/* Gives readline a fresh copy for a new prompt, which undoes edits to recalled lines. */
void history_copy_to_readline(void);

/* Readline 8.2 can free a recalled line's undo list and still leave it on that line. */
void history_drop_undo_lists(void);

void history_record(const char *line);

#endif
