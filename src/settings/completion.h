/* Tab completion. A completer looks at what has been typed and offers whole words. */
#ifndef ISILAB_SRC_SETTINGS_COMPLETION_H
#define ISILAB_SRC_SETTINGS_COMPLETION_H

#include "src/settings/preset.h"

typedef struct {
    const char *before; /* the finished words that the completer has not yet consumed */
    const char *word;   /* the one being typed */
    char **matches;
    size_t count;
} Completion;

/* Kept only if it starts with the word being typed. */
void completion_offer(Completion *completion, const char *candidate);

/* `words` has spaces between them. */
void completion_offer_words(Completion *completion, const char *words);

/* Files and folders, each after `prefix`, which the typed word starts with. */
void completion_offer_paths(Completion *completion, const char *prefix);

/* The names of the presets or lessons, or paths once the word looks like one. */
void completion_offer_library(Completion *completion, LibraryKind library);

/* Removes and returns the first word of `before`. */
Label completion_take_word(Completion *completion);

/* How many bytes all the matches have in common, in whole characters. */
size_t completion_common_length(const Completion *completion);

void completion_free(Completion *completion);

#endif
