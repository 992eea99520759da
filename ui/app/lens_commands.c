/* Commands that zoom, turn and read a plot. */
#include "src/session/handlers.h"
#include "src/session/studies.h"
#include "ui/app/handlers.h"

#include <math.h>

static bool change(Lab *lab, const char *key, const char *value, Problem *problem) {
    Lens lens = lab->lens;
    const Study *study = lab->view == &STUDY_VIEW ? study_current(lab->session, problem) : NULL;
    if (!lens_set(&lens, key, value, problem) ||
        !view_takes_lens(lab->view, study, key, &lens, problem))
        return false;
    lab_set_lens(lab, lens);
    return true;
}

bool run_zoom(Session *session, char *arguments, Problem *problem) {
    return change(session->frontend, "zoom", *arguments != '\0' ? arguments : "in", problem);
}

/* The dashboard shows the last turn all the time. */
bool run_plot(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments != '\0')
        return change(lab, "plot", arguments, problem);
    for (unsigned turn = lab->lens.turn + 1; turn < TURN_COUNT; turn++)
        if ((turn != TURN_LAYERS || lab->body_keys == NULL) &&
            change(lab, "plot", lens_turn_name(turn).text, problem))
            return true;
    return change(lab, "plot", lab->lens.turn == MEASURE_RATE ? "share" : "rate", problem);
}

bool run_cursor(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    return change(lab, "cursor",
                  *arguments != '\0'     ? arguments
                  : lab->lens.has_cursor ? "off"
                                         : "on",
                  problem);
}

bool run_steer(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    Lens *lens = &lab->lens;
    int steps = 0;
    if (is_letter(*arguments) && lab->plot_count > 0) {
        const size_t plot = lens->cursor_plot > 0 ? lens->cursor_plot : lab->view->main_plot;
        lens->cursor_plot =
            (plot - 1 + (*arguments == 'n' ? 1 : lab->plot_count - 1)) % lab->plot_count + 1;
        lens->cursor = (double)NAN;
    } else if (!parse_steps(arguments, &steps, problem)) {
        return false;
    }
    lens->cursor_steps = max_int(min_int(lens->cursor_steps + steps, 1000), -1000);
    return true;
}

void complete_plot(const Session *session, Completion *completion) {
    (void)session;
    completion_offer_words(completion, TURN_NAMES);
}
