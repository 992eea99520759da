/* Explains a setting, a command, a view or a term, for `help WORD` at the prompt and in the shell.
 * The text has a line for each paragraph, which the caller wraps. Headings are not indented. */
#ifndef ISILAB_UI_HELP_EXPLAIN_H
#define ISILAB_UI_HELP_EXPLAIN_H

#include "src/settings/command.h"

/* ---- The entries ---- */

/* The texts that `help WORD` shows. A setting's, command's or view's own table gives its summary,
 * usage and range, and an entry here adds a paragraph and an example. A word that names several
 * things, such as "layer", has one entry for all of them. */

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

/* ---- Explanations ---- */

/* All the entries, and null past the last. */
const HelpEntry *help_entry_at(size_t index);

/* Adds the explanation, or returns false if the word has none. Letter case does not matter, and a
 * flag's dashes or a plural's "s" may be left on. `commands` ends with a null pointer. */
bool help_explain(const Command *const *commands, const char *word, Text *text);

/* For a word without an explanation, this lists the explanations that use it. If there are none it
 * fails, and suggests the nearest word that has one. */
bool help_search(const Command *const *commands, const char *word, Text *text, Problem *problem);

/* Offers the words that have explanations, if the first argument is being typed. */
void complete_help_word(const Session *session, Completion *completion);

#endif
