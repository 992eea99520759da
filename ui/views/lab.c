#include "ui/views/lab.h"

#include "src/settings/code.h"
#include "src/settings/settings.h"
#include "ui/terminal/terminal.h"

#include <math.h>
#include <string.h>

static const double EMPTIEST_AXIS = 0.5;
static const double HEADROOM = 0.2;

void lab_show(Lab *lab, const View *view) {
    if (view != lab->view) {
        lab->first_row = 0;
        lab->plot_options = (PlotOptions){
            .kind = lab->plot_options.kind < MEASURE_COUNT ? lab->plot_options.kind : 0};
        lab->body_keys = view->keys;
        lab->plot_count = view->main_plot;

        memset(lab->held, 0, sizeof lab->held);
        session_leave_view(lab->session);
    }
    lab->view = view;
    lab->sheet = NULL;
    if (view->keys != NULL ||
        (view->example != NULL && view_conflict(view, lab->session->settings) != NULL))
        lab->focus = NULL;
    else if (lab->focus == NULL)
        lab->focus = setting_named("snr");
}

const char *view_conflict(const View *view, const Settings *settings) {
    return conflict_with(label("view %s", view->name).text, settings);
}

const Binding *lab_keys(const Lab *lab) {
    return menu_is_open(&lab->menu)       ? MENU_KEYS
           : lab->sheet != NULL           ? SHEET_KEYS
           : lab->plot_options.has_cursor ? CURSOR_KEYS
           : lab->focus != NULL           ? FIELD_KEYS
                                          : lab->body_keys;
}

void lab_set_plot_options(Lab *lab, PlotOptions plot_options) {
    if (plot_options.zoom != lab->plot_options.zoom || plot_options.kind != lab->plot_options.kind)
        memset(lab->held, 0, sizeof lab->held);
    if (plot_options.kind != lab->plot_options.kind)
        lab->is_flipped = false; /* the plot that was asked for is shown, and not a table */
    lab->plot_options = plot_options;
}

void lab_mark_idle(Lab *lab, const char *command) {
    lab->idle_commands = label("%s %s", command, lab->idle_commands.text);
}

/* Says what the view is for and why it is empty, and offers its example. */
static void draw_conflict(Lab *lab, Page *page, Rect body, const char *conflict) {
    enum { WIDEST = 72 };
    const View *view = lab->view;
    const int width = min_int(body.width - 2, WIDEST);
    const int top = max_int((body.height - 8) / 3, 0);
    Rect rect = {body.x + (body.width - width) / 2, body.y + top, width, body.height - top};
    lab->body_keys = NULL;
    rect_take_top(&rect, 1 + page_paragraph(page, rect, STYLE_BOLD,
                                            label("%s: %s", view->tab, view->help).text, true));
    rect_take_top(&rect, 1 + page_paragraph(page, rect, INK_PLAIN, conflict, true));
    if (view->example == NULL)
        return;
    lab->example_keys[0] = (Binding){PRESS_ENTER, true, view->example, "Enter", view->example};
    lab->example_keys[1] = (Binding){PRESS_RIGHT, true, "focus next", "arrows", "settings"};
    lab->example_keys[2] = (Binding){PRESS_LEFT, false, "focus previous", NULL, NULL};
    lab->body_keys = lab->example_keys;
    if (rect.height < 1)
        return;
    page_label(page, rect.x, rect.y, rect.width, INK_1 | STYLE_BOLD,
               label("%s '%s', and u undoes it.",
                     lab->focus == NULL ? "Enter runs" : "A click here runs", view->example)
                   .text);
    page_hotspot(page, (Rect){rect.x, rect.y, rect.width, 1}, view->example);
}

static void mark_idle_plot_keys(Lab *lab, const Page *page) {
    const bool has_plot = lab->view->main_plot > 0 && page->chart_count > 0;
    if (!has_plot)
        lab_mark_idle(lab, "cursor zoom");
    if (!has_plot || (lab->view->last_plot_kind == 0 && !lab->view->shows_study))
        lab_mark_idle(lab, "plot");
}

void lab_draw_view(Lab *lab, Page *page, Rect body) {
    if (strcmp(lab->held_for.text, lab->session->settings->name.text) != 0)
        memset(lab->held, 0, sizeof lab->held);
    lab->held_for = lab->session->settings->name;
    lab->restart = lab->session->restarts;
    lab->body_keys = lab->view->keys;
    lab->idle_commands = label("%s", "");
    const int reading_rows = !lab->plot_options.has_cursor ? 0
                             : body.height > 15 && (lab->view->keys != NULL ||
                                                    lab->session->pin_count > 0 || body.width < 100)
                                 ? 2
                                 : 1;
    body.height -= reading_rows;
    if (lab->view->shows_one_pass && code_has_soft_feedback(lab->session->settings)) {
        const Rect line = rect_take_top(&body, 1);
        page_label(page, line.x + 1, line.y, line.width - 1, INK_2,
                   "The ideal rates below are for one pass; soft feedback can deliver more.");
    }
    page->plot_options = &lab->plot_options;
    page->main_plot = lab->view->main_plot;
    const char *conflict = view_conflict(lab->view, lab->session->settings);
    if (conflict != NULL)
        draw_conflict(lab, page, body, conflict);
    else
        lab->view->draw(lab, page, body);
    page->plot_options = NULL;
    mark_idle_plot_keys(lab, page);
    plot_draw_reading(page, (Rect){body.x, body.y + body.height, body.width, reading_rows});
    if (lab->focus == NULL && lab->body_keys == NULL)
        lab->focus = setting_named("snr");
    if (page->chart_count > 0)
        lab->plot_count = page->chart_count;
    if (lab->plot_options.cursor_plot > lab->plot_count)
        lab->plot_options.cursor_plot = 0;
}

Axis lab_hold_range(Lab *lab, const char *name, Axis needed) {
    HeldAxis *held = lab->held;
    while (held + 1 < lab->held + MAX_HELD_AXES && held->name != NULL &&
           strcmp(held->name, name) != 0)
        held++;
    if (held->restart != lab->restart)
        held->before = held->now;
    held->name = name;
    held->restart = lab->restart;
    const Axis before = held->before;
    const double span = needed.high - needed.low;
    if (isnan(span))
        return held->now.high > held->now.low ? held->now : axis_between(0.0, 1.0, "");
    const bool is_near =
        before.high > before.low && span >= EMPTIEST_AXIS * (before.high - before.low) &&
        needed.low >= before.low - span && needed.high <= before.high + span && span < 1e300;
    if (is_near) {
        needed.low = needed.low >= before.low ? before.low
                     : needed.low == 0.0      ? 0.0
                                              : needed.low - HEADROOM * span;
        needed.high = needed.high <= before.high ? before.high : needed.high + HEADROOM * span;
    }
    held->now = needed;
    return needed;
}

double lab_hold_axis(Lab *lab, const char *name, double needed) {
    return lab_hold_range(lab, name, (Axis){.high = isnan(needed) ? needed : round_ceiling(needed)})
        .high;
}

bool lab_is_unicode(const Lab *lab) {
    const unsigned glyphs = lab->session->settings->glyphs;
    return glyphs == GLYPHS_AUTO ? terminal_suits_unicode() : glyphs == GLYPHS_UNICODE;
}

const Result *lab_result(const Lab *lab, Page *page, Rect body) {
    const Result *result = session_result(lab->session);
    if (result == NULL)
        page_text(page, body.x + body.width / 2 - 6, body.y + body.height / 2, INK_FAINT,
                  lab->session->point.state.is_running ? "computing..." : "no result");
    return result;
}
