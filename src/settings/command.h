/* A Command describes a prompt command, a shell subcommand or a study. Each is defined beside its
 * functions and has one row in ui/app/commands.c, from which the prompt, the shell, the help and
 * completion find it. */
#ifndef ISILAB_SRC_SETTINGS_COMMAND_H
#define ISILAB_SRC_SETTINGS_COMMAND_H

#include "src/settings/arguments.h"
#include "src/settings/completion.h"
#include "src/util/worker.h"

typedef struct Command Command;
typedef struct Session Session;

/* The page of the lab's help that lists a command. */
typedef enum {
    TOPIC_START,
    TOPIC_CHANGE,
    TOPIC_LOOK,
    TOPIC_ASK,
    TOPIC_FILES,
    TOPIC_LEARN,
    TOPIC_COUNT
} HelpTopic;

/* One call of a subcommand from the shell. */
typedef struct {
    const Command *command;
    const Arguments *arguments; /* operand 0 is the subcommand's name */
    Text *output;
    Text *remarks; /* on how its settings were read */
} Invocation;

/* A command has one of `run`, `run_in_shell` and `job`, which decides where it is offered. */
struct Command {
    const char *name;
    const char *usage; /* what follows the name; empty if it takes nothing */
    const char *help;  /* null for a command that only keys use, which is listed nowhere */
    HelpTopic topic;

    /* Offers what may follow the name. It may be null. In the shell `session` is null. */
    void (*complete)(const Session *session, Completion *completion);

    /* A command at the prompt. It may cut up `arguments`. On failure it has changed nothing. */
    bool (*run)(Session *session, char *arguments, Problem *problem);

    /* A subcommand in the shell. */
    bool (*run_in_shell)(const Invocation *invocation, Problem *problem);
    const char *formats; /* for --format, with the default first */

    /* The --options of a subcommand or a study besides the settings, with spaces between. At the
     * prompt a study's first option may go unnamed. */
    const char *options;

    /* A study, which is offered both at the prompt and in the shell. `prepare` checks the
     * arguments, whose operand 0 is the study's name, and returns the input for `job`. */
    const void *(*prepare)(const Arguments *arguments, const Settings *settings, Problem *problem);
    JobFunction job;
    size_t operands;     /* how many come before a preset's name */
    const char *choices; /* for the first operand, with spaces between; null if it is free */
};

static inline bool command_is_study(const Command *command) {
    return command->job != NULL;
}

static inline bool command_is_at_prompt(const Command *command) {
    return command->run != NULL || command_is_study(command);
}

static inline bool command_is_in_shell(const Command *command) {
    return command->run_in_shell != NULL || command_is_study(command);
}

/* Whether the lab's help and completion list it. */
static inline bool command_is_listed(const Command *command) {
    return command_is_at_prompt(command) && command->help != NULL;
}

#endif
