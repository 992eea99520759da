/* The texts that `help WORD` shows. A setting's, command's or view's own table gives its summary,
 * usage and range, and an entry here adds a paragraph and an example. A word that names several
 * things, such as "layer", has one entry for all of them. */
#ifndef ISILAB_UI_HELP_ENTRIES_H
#define ISILAB_UI_HELP_ENTRIES_H

typedef struct {
    const char *word; /* in lower case, with hyphens for spaces */
    const char *text;
    /* An example for the prompt, with semicolons between its lines. Null if there is none. */
    const char *at_prompt;
    /* An example for the shell, without "isilab". If it is null and the prompt's example only
     * changes settings and perhaps goes to a view, the same is written with flags. */
    const char *in_shell;
} HelpEntry;

typedef struct {
    const char *name;    /* as a textbook prints it */
    const char *summary; /* short enough for a line of the lab's help */
    const char *aliases; /* other words that lead here, with spaces between */
    HelpEntry entry;
} GlossaryTerm;

/* Each table ends with a row whose word is null. */
extern const HelpEntry SETTING_ENTRIES[];
extern const HelpEntry COMMAND_ENTRIES[];
extern const HelpEntry VIEW_ENTRIES[];
extern const GlossaryTerm GLOSSARY[];

#endif
