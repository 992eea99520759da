/* Splits a command line into operands and options, and makes settings from its preset and flags. */
#ifndef ISILAB_SRC_SETTINGS_ARGUMENTS_H
#define ISILAB_SRC_SETTINGS_ARGUMENTS_H

#include "src/settings/settings.h"

enum { MAX_OPERANDS = 4, MAX_OPTIONS = 64 };

typedef struct {
    Label name;  /* without its dashes */
    char *value; /* null for a flag that takes none */
} Option;

/* Words sorted into operands and --options, before any meaning is given to them. */
typedef struct {
    const char *operands[MAX_OPERANDS]; /* borrowed */
    size_t operand_count;
    Option *options;
    size_t option_count;
} Arguments;

/* Takes "--key value" and "--key=value". A list may run over several words: --taps 1 -1. Free the
 * arguments whether it succeeds or not. */
bool arguments_split(char *const *words, size_t count, Arguments *arguments, Problem *problem);
void arguments_free(Arguments *arguments);

/* The value of the last option of this name, or null. */
const char *arguments_value(const Arguments *arguments, const char *name);
bool arguments_has(const Arguments *arguments, const char *name);

/* `base` with every option applied that is a setting. Any other must be one of the space-separated
 * `own` options. The caller releases the result, which is null on failure. */
const Settings *arguments_apply(const Arguments *arguments, const Settings *base, const char *own,
                                FileAccess access, Text *remarks, Problem *problem);

/* The same, starting from what --resume or the operand at `preset_index` names. */
const Settings *arguments_settings(const Arguments *arguments, size_t preset_index, const char *own,
                                   Text *remarks, Problem *problem);

#endif
