#include "ui/lab.h"

#include "src/base/memory.h"
#include "ui/terminal/terminal.h"
#include "ui/views/views.h"

#include <math.h>
#include <string.h>

static const double EMPTIEST_AXIS = 0.3;

static const View *const VIEWS[] = {
    &RATES_VIEW,         &CHANNEL_VIEW, &LAYER_VIEW,   &TABLE_VIEW,  &STAIRCASE_VIEW,
    &CONSTELLATION_VIEW, &STAGES_VIEW,  &DECODER_VIEW, &FADING_VIEW, &STUDY_VIEW};

const View *view_at(size_t index) {
    return index < COUNT_OF(VIEWS) ? VIEWS[index] : NULL;
}

const View *view_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(VIEWS); i++)
        if (names_match(name, VIEWS[i]->name) || strcmp(name, label("%zu", i + 1).text) == 0)
            return VIEWS[i];
    return NULL;
}

Label view_names(void) {
    Label names = label("%s", VIEWS[0]->name);
    for (size_t i = 1; i < COUNT_OF(VIEWS); i++)
        names = label("%s %s", names.text, VIEWS[i]->name);
    return names;
}

bool lab_start(Lab *lab, const Settings *settings, Problem *problem) {
    Session *session = session_create(settings);
    if (session == NULL) {
        system_failure(problem, "cannot start a thread");
        return false;
    }
    *lab = (Lab){.session = session, .page_rows = 1};
    session->frontend = lab;
    session->frontend_commands = LAB_COMMANDS;
    lab_show(lab, VIEWS[0]);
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

const char *lab_obstacle(const Lab *lab) {
    return lab->view->obstacle != NULL ? lab->view->obstacle(lab->session->settings) : NULL;
}

void lab_draw_view(Lab *lab, Page *page, Rect body) {
    if (strcmp(lab->held_for.text, lab->session->settings->name.text) != 0)
        memset(lab->held, 0, sizeof lab->held);
    lab->held_for = lab->session->settings->name;
    if (lab_obstacle(lab) != NULL)
        page_paragraph(page, (Rect){body.x + 1, body.y + 1, body.width - 2, body.height - 1},
                       INK_PLAIN, lab_obstacle(lab), true);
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
