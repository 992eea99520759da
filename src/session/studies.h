/* The session's study. It follows the settings: after a change it starts again when next asked for.
 */
#ifndef ISILAB_SRC_SESSION_STUDIES_H
#define ISILAB_SRC_SESSION_STUDIES_H

#include "src/session/session.h"
#include "src/studies/study.h"

/* `line` is the whole command, such as "solve layers 95%". */
bool study_start(Session *session, const char *line, Problem *problem);

/* The newest snapshot for the current settings, or null. If the command no longer fits them, that
 * is in the problem, which is otherwise empty. */
const Study *study_current(Session *session, Problem *problem);

/* The words after "isilab" that would run it again, without the settings. */
void study_write_command(const Session *session, Text *text);

#endif
