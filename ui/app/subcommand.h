/* What the program does when it is not asked for the lab. */
#ifndef ISILAB_UI_APP_SUBCOMMAND_H
#define ISILAB_UI_APP_SUBCOMMAND_H

#include "src/settings/arguments.h"

typedef struct Subcommand Subcommand;

typedef struct {
    const Subcommand *subcommand;
    const Arguments *arguments; /* operand 0 is the subcommand's name */
    Text *output;
    Text *remarks; /* on how its settings were read */
} Invocation;

struct Subcommand {
    const char *name;
    const char *usage;
    const char *help;
    const char *options; /* its own, beyond the settings */
    const char *formats; /* the first is the default */
    bool (*run)(const Invocation *invocation, Problem *problem);
};

typedef const Subcommand *(*MoreSubcommands)(size_t index);

/* Those of this folder, then `more`. Null where there is none. */
const Subcommand *subcommand_at(MoreSubcommands more, size_t index);
const Subcommand *subcommand_named(MoreSubcommands more, const char *name);

/* The settings that the invocation asks for. */
const Settings *invocation_settings(const Invocation *invocation, size_t preset_index,
                                    Problem *problem);

/* Sends the remarks to standard error. It waits until here so that a refusal is one line. */
void invocation_accept(const Invocation *invocation);

/* Its --format in lower case, or an empty label on failure. */
Label invocation_format(const Invocation *invocation, Problem *problem);

/* The matches for the last word of a shell's line, one a line. */
void subcommand_complete(MoreSubcommands more, const char *views, const char *line, Text *output);

void subcommand_help(MoreSubcommands more, Text *output);

#endif
