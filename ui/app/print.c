#include "ui/app/print.h"

#include "src/report/report.h"
#include "src/session/pins.h"
#include "ui/app/batch.h"
#include "ui/app/export.h"
#include "ui/app/lesson.h"
#include "ui/app/screen.h"

#include <string.h>

enum { TEXT_WIDTH = 80, TEXT_PLOT_ROWS = 16 };

static void print_view(Lab *lab, Text *output) {
    /* A pipe or a dumb terminal says nothing of its fonts. */
    Page page = page_create(TEXT_WIDTH, TEXT_PLOT_ROWS + 1 + SUMMARY_ROWS,
                            lab->session->settings->glyphs == GLYPHS_UNICODE);
    lab_draw_view(lab, &page, (Rect){1, 0, TEXT_WIDTH - 2, TEXT_PLOT_ROWS});
    summary_draw(lab, &page, TEXT_PLOT_ROWS + 1, false);
    text_add(output, "\n");
    page_write_text(&page, output);
    page_free(&page);
}

bool print_result(Lab *lab, Text *output, Problem *problem) {
    if (!export_prepare(lab, -1.0, problem))
        return false;
    batch_remark(report_warning(session_result(lab->session)).text);
    report_write_text(session_result(lab->session), output);
    print_view(lab, output);
    return true;
}

static bool finish_operating_point(Session *session, Problem *problem) {
    for (session_poll(session); session_is_busy(session); session_poll(session))
        wake_wait(&session->wake, -1.0);
    return session_failure(session) == STATUS_OK ||
           system_failure(problem, "%s", status_text(session_failure(session)));
}

bool print_lesson(Lab *lab, const char *format, Text *output, Problem *problem) {
    const bool is_json = strcmp(format, "json") == 0;
    Json json = {.text = output};
    if (is_json) {
        json_open(&json, NULL, '{', JSON_LINES);
        json_string(&json, "title", lab->lesson->title.text);
        json_open(&json, "steps", '[', JSON_LINES);
    }
    for (size_t i = 0; i < lab->lesson->count; i++) {
        const LessonStep *step = &lab->lesson->steps[i];
        lesson_go_to(lab, i);
        batch_remark(step->knock_on.text);
        if (!(is_json ? finish_operating_point(lab->session, problem)
                      : export_prepare(lab, -1.0, problem)))
            return false;
        if (is_json) {
            json_open(&json, NULL, '{', JSON_LINES);
            json_string(&json, "caption", step->caption);
            json_string(&json, "view", lab->view->name);
            report_write_members(session_result(lab->session), &json);
            pins_write_json(lab->session, &json);
            report_write_last_members(session_result(lab->session), &json);
            json_close(&json, '}');
        } else {
            text_printf(output, "%s%s, step %zu of %zu\n\n", i > 0 ? "\n\n" : "",
                        lab->lesson->title.text, i + 1, lab->lesson->count);
            text_add_wrapped(output, step->caption, TEXT_WIDTH);
            text_add(output, "\n");
            text_add_wrapped(output, report_result_summary(session_result(lab->session)).text,
                             TEXT_WIDTH);
            print_view(lab, output);
            text_add_wrapped(output, report_warning(session_result(lab->session)).text, TEXT_WIDTH);
        }
    }
    if (is_json) {
        json_close(&json, ']');
        json_close(&json, '}');
    }
    return true;
}
