/* The prompt's history on disk. Each line is appended as it is entered, under a lock, so labs that
 * run at once lose nothing. Where the file cannot be used, history lasts for the run. */
#ifndef ISILAB_UI_TERMINAL_HISTORY_H
#define ISILAB_UI_TERMINAL_HISTORY_H

/* Reads the saved lines, and trims the file if it has grown long. */
void history_load(void);

/* Gives readline a fresh copy for a new prompt, which undoes edits to recalled lines. */
void history_offer(void);

/* Readline 8.2 can free a recalled line's undo list and still leave it on that line. */
void history_drop_undo_lists(void);

void history_record(const char *line);

#endif
