/* Explains a setting, a command, a view or a term, for `help WORD` at the prompt and in the shell.
 * The text has a line for each paragraph, which the caller wraps. Headings are not indented. */
#ifndef ISILAB_UI_HELP_EXPLAIN_H
#define ISILAB_UI_HELP_EXPLAIN_H

#include "src/settings/command.h"
#include "ui/help/entries.h"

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
