/* The prompt is the line at the foot of the screen where commands are typed. Readline edits it
 * through its callback interface and never touches the terminal. Readline has one line, so there is
 * one prompt. */
#ifndef ISILAB_UI_TERMINAL_PROMPT_H
#define ISILAB_UI_TERMINAL_PROMPT_H

#include "src/session/session.h"
#include "ui/draw/page.h"
#include "ui/terminal/input.h"

/* Opens the prompt. What is typed will follow `prefix` in the command. The screen shows `shown`
 * before it, and the faint `hint` while it is empty. */
void prompt_open(Session *session, const char *prefix, const char *shown, const char *hint);
bool prompt_is_open(void);

/* Closes it, if it is open, and discards the line. */
void prompt_close(void);

/* Passes a key to readline. Returns the whole command, for the caller to free, if this key has
 * entered it. */
char *prompt_feed(const Event *event);

/* Whether Escape and this key, close together, are better taken as Alt. */
bool prompt_takes_alt(const Event *event);

/* Undoes the last key, if that was an Escape at the prompt, and says whether it was. */
bool prompt_take_back_escape(void);

/* Inserts text as it is, line breaks and all. */
void prompt_insert(const char *text);

/* Whether what has been typed so far sets a list of numbers. */
bool prompt_takes_list(void);

void prompt_draw(Page *page, int y);

/* ---- The history, in history.c ---- */

/* Keeps the prompt's history in a file. Each line is appended under a lock as it is entered, so
 * labs that run at the same time lose nothing. If the file cannot be used, the history lasts until
 * the lab ends. */

/* Reads the saved lines, and trims the file if it has grown long. */
void history_load(void);

/* Gives readline a fresh copy for a new prompt, which undoes edits to recalled lines. */
void history_copy_to_readline(void);

/* Readline 8.2 can free a recalled line's undo list and still leave it on that line. */
void history_drop_undo_lists(void);

void history_record(const char *line);

#endif
