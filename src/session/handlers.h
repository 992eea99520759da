/* The functions behind the rows of the command table. */
#ifndef ISILAB_SRC_SESSION_HANDLERS_H
#define ISILAB_SRC_SESSION_HANDLERS_H

#include "src/session/session.h"
#include "src/settings/completion.h"

/* set.c */
bool run_set(Session *session, char *arguments, Problem *problem);
bool run_nudge(Session *session, char *arguments, Problem *problem);
bool parse_steps(const char *word, int *steps, Problem *problem);
void complete_set(const Session *session, Completion *completion);
void complete_setting_name(const Session *session, Completion *completion);

/* tap.c */
bool run_tap(Session *session, char *arguments, Problem *problem);
void complete_tap(const Session *session, Completion *completion);

/* store.c */
bool run_load(Session *session, char *arguments, Problem *problem);
bool run_save(Session *session, char *arguments, Problem *problem);
bool run_save_forced(Session *session, char *arguments, Problem *problem);
void complete_preset(const Session *session, Completion *completion);

/* pin.c */
bool run_pin(Session *session, char *arguments, Problem *problem);
bool run_unpin(Session *session, char *arguments, Problem *problem);

/* control.c */

/* Reads "N", "+N", "-N", "first" or "last" as a choice among `count` things numbered from `origin`.
 * A step stops at the ends. *index, from 0, holds the present choice on entry. */
bool command_parse_choice(const char *word, const char *noun, size_t origin, size_t count,
                          size_t *index, Problem *problem);

bool run_layer(Session *session, char *arguments, Problem *problem);
bool run_reset(Session *session, char *arguments, Problem *problem);
bool run_undo(Session *session, char *arguments, Problem *problem);
bool run_redo(Session *session, char *arguments, Problem *problem);
bool run_pause(Session *session, char *arguments, Problem *problem);
bool run_quit(Session *session, char *arguments, Problem *problem);

#endif
