/* Runs and completes the lines that are typed at the prompt. Every key and mouse click runs such a
 * line too. */
#ifndef ISILAB_SRC_SESSION_INTERPRETER_H
#define ISILAB_SRC_SESSION_INTERPRETER_H

#include "src/session/session.h"
#include "src/studies/study.h"

/* The prompt command of this name in a table that ends with a null pointer, or null. */
const Command *command_named(const Command *const *commands, const char *name);

/* Runs a line, and leaves its answer or its error as the session's message. */
bool command_run(Session *session, const char *line);

/* Lets one command do its work through another, which must exist and must not be a study. */
bool command_call(Session *session, const char *name, char *arguments, Problem *problem);

/* Answers the yes-or-no question that a command has asked. */
void command_answer(Session *session, bool yes);

/* The matches for the end of `line`. They replace it from *start on. */
Completion command_complete(const Session *session, const char *line, size_t *start);

/* Whether the line sets a list of numbers, which may go on over several lines. */
bool command_takes_list(const char *line);

/* Starts a study from its whole command, such as "solve layers 95%". The study follows the
 * settings: after a change it starts again when study_current next asks for it. */
bool study_start(Session *session, const char *line, Problem *problem);

/* The newest snapshot for the current settings, or null. If the command no longer fits them, that
 * is in the problem, which is otherwise empty. */
const Study *study_current(Session *session, Problem *problem);

/* The words after "isilab" that would run it again, without the settings. */
void study_write_command(const Session *session, Text *text);

/* The rest reads and completes arguments that several commands take. */

/* Reads "N", "+N", "-N", "first" or "last" as a choice among `count` things numbered from `origin`.
 * A step stops at the ends. *index, from 0, holds the present choice on entry. */
bool command_parse_choice(const char *word, const char *noun, size_t origin, size_t count,
                          size_t *index, Problem *problem);

/* Reads a whole number of steps other than 0, such as +1 or -10. */
bool command_parse_steps(const char *word, int *steps, Problem *problem);

/* Offers the settings' names, if the first argument is being typed. */
void complete_setting_name(const Session *session, Completion *completion);

/* Offers "--NAME" for each of the names, which have spaces between them. */
void complete_options(const char *names, Completion *completion);

/* Offers the names of files and folders. */
void complete_path(const Session *session, Completion *completion);

#endif
