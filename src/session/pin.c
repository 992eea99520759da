/* Commands that keep and drop ghosts. */
#include "src/session/handlers.h"
#include "src/session/pins.h"

#include <ctype.h>

bool run_pin(Session *session, char *arguments, Problem *problem) {
    if (!pin_add(session, session->settings, unquoted(arguments), problem))
        return false;
    session_say(session, "pinned; change a setting to compare, and 'unpin' to drop it");
    return true;
}

bool run_unpin(Session *session, char *arguments, Problem *problem) {
    const bool all = *arguments == '\0' || names_match(arguments, "all");
    const size_t before = session->pin_count;
    for (size_t i = before; i-- > 0;)
        if (all ||
            (toupper((unsigned char)*arguments) == session->pins[i].letter && arguments[1] == '\0'))
            pin_remove(session, i);
    if (before == 0)
        return reject(problem, "nothing is pinned");
    return session->pin_count < before ||
           reject(problem, "there is no pin %s; give its letter, or all", quoted(arguments).text);
}
