/* The prompt's language. Every key and mouse click runs a line of it too. */
#ifndef ISILAB_SRC_SESSION_COMMAND_H
#define ISILAB_SRC_SESSION_COMMAND_H

#include "src/session/session.h"
#include "src/settings/completion.h"

struct Command {
    const char *name;
    const char *usage; /* its arguments; empty if it takes none */
    const char *help;  /* null for one that only keys have a use for */

    /* May cut up `arguments`. On failure it has changed nothing. */
    bool (*run)(Session *session, char *arguments, Problem *problem);
    void (*complete)(const Session *session, Completion *completion); /* may be null */
    bool takes_name; /* both get the whole line, and `run` checks it against the usage itself */
};

/* The session's own commands, then its frontend's. Null past the last. */
const Command *command_at(const Session *session, size_t index);
const Command *command_named(const Session *session, const char *name);

/* Runs a line, and leaves what there is to say as the session's message. */
bool command_run(Session *session, const char *line);

/* Answers the session's question. */
void command_answer(Session *session, bool yes);

/* The matches for the end of `line`. They replace it from *start on. */
Completion command_complete(const Session *session, const char *line, size_t *start);

/* Whether the line sets a list of numbers, which may go on over several lines. */
bool command_takes_list(const char *line);

#endif
