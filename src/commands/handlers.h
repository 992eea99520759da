/* The functions behind the rows of the command table. */
#ifndef ISILAB_SRC_COMMANDS_HANDLERS_H
#define ISILAB_SRC_COMMANDS_HANDLERS_H

#include "src/commands/command.h"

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
bool run_layer(Session *session, char *arguments, Problem *problem);
bool run_reset(Session *session, char *arguments, Problem *problem);
bool run_undo(Session *session, char *arguments, Problem *problem);
bool run_redo(Session *session, char *arguments, Problem *problem);
bool run_pause(Session *session, char *arguments, Problem *problem);
bool run_quit(Session *session, char *arguments, Problem *problem);

#endif
