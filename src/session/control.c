/* Commands that steer the session without editing a setting. */
#include "src/session/handlers.h"
#include "src/settings/defaults.h"
#include "src/util/number.h"

#include <string.h>

bool run_layer(Session *session, char *arguments, Problem *problem) {
    if (command_parse_choice(arguments, "layer", 1, session->settings->layers, &session->layer,
                             problem))
        return true;
    return reject(problem, "%s. To change how many there are, write 'layers'", problem->text);
}

bool run_reset(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    session_change(session, settings_fresh(session->settings));
    return true;
}

static bool step(Session *session, bool forwards) {
    const Settings *before = session->settings; /* the undo list keeps it alive */
    if (!session_undo(session, forwards)) {
        session_say(session, forwards ? "nothing to redo" : "nothing to undo");
        return true;
    }
    Text changed = {0};
    for (size_t i = 0; setting_at(i) != NULL; i++)
        if (!value_equal(before, session->settings, setting_at(i)))
            text_join(&changed, ", ", setting_at(i)->name);
    session_say(session,
                label("%s: %s", forwards ? "redone" : "undone", text_string(&changed)).text);
    text_free(&changed);
    return true;
}

bool run_undo(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    return step(session, false);
}

bool run_redo(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    return step(session, true);
}

bool run_pause(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    const bool was_stopped = session->main.state.status == STATUS_CANCELLED ||
                             session->side.state.status == STATUS_CANCELLED ||
                             session->study.state.status == STATUS_CANCELLED;
    session_pause(session, !was_stopped && !session->is_paused);
    if (was_stopped)
        session_restart(session);
    return true;
}

bool run_quit(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    session->is_quitting = true;
    return true;
}

bool command_parse_choice(const char *word, const char *noun, size_t origin, size_t count,
                          size_t *index, Problem *problem) {
    uint64_t number = 0;
    const bool is_step = is_one_of(*word, "+-");
    const bool is_number = number_parse_count(word + is_step, NULL, &number);
    if (names_match(word, "first") || names_match(word, "last"))
        *index = names_match(word, "first") ? 0 : count - 1;
    else if (is_number && *word == '-')
        *index = number < *index ? *index - number : 0;
    else if (is_number && *word == '+')
        *index = number < count - *index ? *index + number : count - 1;
    else if (is_number && number >= origin && number - origin < count)
        *index = number - origin;
    else
        return reject(problem, "there is no %s %s; give %zu to %zu", noun, quoted(word).text,
                      origin, origin + count - 1);
    return true;
}
