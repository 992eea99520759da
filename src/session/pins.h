/* Settings kept as ghosts to compare with. Each has a worker of its own, so pinning never has to
 * wait for a result. */
#ifndef ISILAB_SRC_SESSION_PINS_H
#define ISILAB_SRC_SESSION_PINS_H

#include "src/report/json.h"
#include "src/session/session.h"

/* With `name` empty, a pin goes by how it differs from the current settings. */
bool pin_add(Session *session, const Settings *settings, const char *name, Problem *problem);
void pin_remove(Session *session, size_t index);

/* Null until it has been computed. */
const Overview *pin_overview(const Pin *pin);

Label pin_name(const Session *session, const Pin *pin);

/* The member "pins": each one's name, its result, and the current total less its own. */
void pins_write_json(const Session *session, Json *json);

#endif
