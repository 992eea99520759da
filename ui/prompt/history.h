/* The prompt's history on disk. Each line is appended as it is entered, under a lock, so labs that
 * run at once lose nothing. Where the file cannot be used, history lasts for the run. */
#ifndef ISILAB_UI_PROMPT_HISTORY_H
#define ISILAB_UI_PROMPT_HISTORY_H

/* Hands the saved lines to readline, and trims the file if it has grown long. */
void history_load(void);

void history_record(const char *line);

#endif
