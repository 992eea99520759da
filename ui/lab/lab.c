#include "ui/lab/lab.h"

#include "src/base/memory.h"
#include "src/settings/conflicts.h"
#include "ui/terminal/terminal.h"

#include <math.h>
#include <string.h>

static const double EMPTIEST_AXIS = 0.3;

bool lab_start(Lab *lab, const Settings *settings, const View *view,
               const Command *(*commands)(size_t index), Problem *problem) {
    Session *session = session_create(settings);
    if (session == NULL) {
        system_failure(problem, "cannot start a thread");
        return false;
    }
    *lab = (Lab){.session = session, .page_rows = 1};
    session->frontend = lab;
    session->frontend_commands = commands;
    lab_show(lab, view);
    return true;
}

void lab_end(Lab *lab) {
    shared_release(lab->lesson);
    session_destroy(lab->session);
    menu_close(&lab->menu);
}

void lab_show(Lab *lab, const View *view) {
    if (view != lab->view)
        lab->first_row = 0;
    lab->view = view;
    if (view->keys != NULL)
        lab->focus = NULL;
    else if (lab->focus == NULL)
        lab->focus = setting_named("snr");
}

const char *view_conflict(const View *view, const Settings *settings) {
    return conflict_with(label("view %s", view->name).text, settings);
}

void lab_draw_view(Lab *lab, Page *page, Rect body) {
    if (strcmp(lab->held_for.text, lab->session->settings->name.text) != 0)
        memset(lab->held, 0, sizeof lab->held);
    lab->held_for = lab->session->settings->name;
    const char *conflict = view_conflict(lab->view, lab->session->settings);
    if (conflict != NULL)
        page_paragraph(page, (Rect){body.x + 1, body.y + 1, body.width - 2, body.height - 1},
                       INK_PLAIN, conflict, true);
    else
        lab->view->draw(lab, page, body);
}

double lab_hold_axis(Lab *lab, const char *name, double needed) {
    size_t slot = 0;
    while (slot + 1 < MAX_HELD_AXES && lab->held[slot].name != NULL &&
           strcmp(lab->held[slot].name, name) != 0)
        slot++;
    double *top = &lab->held[slot].top;
    lab->held[slot].name = name;
    if (needed > *top || needed < EMPTIEST_AXIS * *top)
        *top = round_ceiling(needed);
    return *top > 0.0 ? *top : 1.0;
}

bool lab_is_unicode(const Lab *lab) {
    const unsigned glyphs = lab->session->settings->glyphs;
    return glyphs == GLYPHS_AUTO ? terminal_suits_unicode() : glyphs == GLYPHS_UNICODE;
}

const Result *lab_result(const Lab *lab, Page *page, Rect body) {
    const Result *result = session_result(lab->session);
    if (result == NULL)
        page_text(page, body.x + body.width / 2 - 6, body.y + body.height / 2, INK_FAINT,
                  lab->session->main.state.is_running ? "computing..." : "no result");
    return result;
}
