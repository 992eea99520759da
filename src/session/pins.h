/* A pin is a copy of earlier settings whose results stay on the plots for comparison; the screen
 * calls it a ghost. Each pin has its own workers, so pinning never waits for a result. */
#ifndef ISILAB_SRC_SESSION_PINS_H
#define ISILAB_SRC_SESSION_PINS_H

#include "src/report/json.h"
#include "src/session/session.h"

/* Pins the settings, which it retains. With `name` empty, the pin is named after how it differs
 * from the current settings. */
bool pin_add(Session *session, const Settings *settings, const char *name, Problem *problem);
void pin_remove(Session *session, size_t index);

/* The pin's results, or null until they have been computed. */
const Overview *pin_overview(const Pin *pin);

Label pin_name(const Session *session, const Pin *pin);

/* Writes the member "pins": each one's name, its result, and the current total less its own. */
void pins_write_json(const Session *session, Json *json);

#endif
