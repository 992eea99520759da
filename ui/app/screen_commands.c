/* Commands that move about the screen. */

#include "src/session/handlers.h"

#include "src/settings/value.h"
#include "ui/app/handlers.h"

#include "ui/terminal/prompt.h"
#include "ui/views/panels.h"

#include <stdlib.h>
#include <string.h>

/* Tab also stops at the view's body, which has the place after the last field. */
bool run_focus(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    const bool is_tab = is_word_in(arguments, strlen(arguments), "next previous");
    const bool forwards = *arguments == 'n' || *arguments == '+';
    if (!is_tab && !is_one_of(*arguments, "+-")) {
        const Setting *setting = setting_find(arguments, problem);
        lab->focus = setting != NULL ? setting : lab->focus;
        return setting != NULL;
    }
    const size_t places = lab->field_count + (is_tab && lab->body_keys != NULL);
    size_t place = 0;
    while (place < lab->field_count && lab->fields[place] != lab->focus)
        place++;
    if (places > 0) {
        place = (place + (forwards ? 1 : places - 1)) % places;
        lab->focus = place < lab->field_count ? lab->fields[place] : NULL;
    }
    return true;
}

bool run_adjust(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    const Setting *setting = lab->sheet != NULL ? lab->sheet : lab->focus;
    if (setting == NULL)
        return reject(problem, "no field has the focus");
    if (setting != setting_named("taps"))
        return run_nudge(session, label("%s %s", setting->name, arguments).text, problem);
    if (lab->body_keys == TAP_KEYS && lab->sheet == NULL)
        lab->focus = NULL;
    else
        lab_show(lab, &CHANNEL_VIEW);
    return true;
}

bool run_pick(Session *session, char *arguments, Problem *problem) {
    ((Lab *)session->frontend)->focus = NULL;
    return run_tap(session, arguments, problem);
}

bool run_edit(Session *session, char *arguments, Problem *problem) {
    const Lab *lab = session->frontend;
    if (strcmp(arguments, "tap") == 0) {
        prompt_open(
            session, label("tap %zu = ", session->tap).text, label("h(%zu) = ", session->tap).text,
            label("now %s", list_value_exact(session->settings->taps, session->tap).text).text);
        return true;
    }
    const Setting *chosen = lab->sheet != NULL ? lab->sheet : lab->focus;
    const Setting *setting =
        *arguments != '\0' || chosen == NULL ? setting_find(arguments, problem) : chosen;
    if (setting == NULL)
        return false;
    const Label prefix = label("%s ", setting->name);
    const Label hint = setting->kind == KIND_LIST
                           ? label("numbers, or @FILE; Tab brings the present ones")
                           : value_range(setting);
    prompt_open(session, prefix.text, label("%s: ", setting->name).text, hint.text);
    return true;
}

bool run_prompt(Session *session, char *arguments, Problem *problem) {
    (void)problem;
    prompt_open(session, "", ":", "");
    if (*arguments != '\0')
        prompt_insert(label("%s ", arguments).text);
    return true;
}

bool run_inspect(Session *session, char *arguments, Problem *problem) {
    if (!run_layer(session, arguments, problem))
        return false;
    lab_show(session->frontend, view_named("layer"));
    return true;
}

bool run_page(Session *session, char *arguments, Problem *problem) {
    int pages = 0;
    const int rows = ((const Lab *)session->frontend)->page_rows;
    return parse_steps(arguments, &pages, problem) &&
           run_layer(session, label("%+d", pages * rows).text, problem);
}

bool run_cancel(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    if (session_stop(session))
        session_say(session, "stopped; p starts it again, and another Ctrl-C quits");
    else
        session->is_quitting = true;
    return true;
}

bool run_suspend(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->wants_suspend = true;
    return true;
}

bool run_redraw(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->wants_redraw = true;
    return true;
}
