#include "ui/app.h"

#include "src/base/memory.h"
#include "src/cli/batch.h"
#include "src/presets/preset.h"
#include "src/report/report.h"
#include "ui/loop.h"
#include "ui/prompt/prompt.h"
#include "ui/screen/screen.h"
#include "ui/terminal/signals.h"
#include "ui/terminal/terminal.h"

#include <signal.h>

enum { TEXT_WIDTH = 80, TEXT_PLOT_ROWS = 16 };

void app_prepare_locale(void) {
    terminal_set_locale();
}

static bool print_once(Lab *lab, const AppOptions *options, Text *output, Problem *problem) {
    Session *session = lab->session;
    batch_remark(options->remarks);
    session_finish(session);
    if (session->main.state.status != STATUS_OK)
        return system_failure(problem, "%s", status_text(session->main.state.status));
    batch_remark(result_filter_warning(session_result(session)).text);

    /* A pipe or a dumb terminal says nothing of its fonts. */
    Page page = page_create(TEXT_WIDTH, TEXT_PLOT_ROWS + 1 + SUMMARY_ROWS,
                            session->settings->glyphs == GLYPHS_UNICODE);
    lab->view->draw(lab, &page, (Rect){1, 0, TEXT_WIDTH - 2, TEXT_PLOT_ROWS});
    summary_draw(lab, &page, TEXT_PLOT_ROWS + 1, false);
    report_write_text(session_result(session), output);
    text_add(output, "\n");
    page_write_text(&page, output);
    page_free(&page);
    return true;
}

/* A lab that was opened and closed on the defaults has nothing worth more than what was kept. */
static void keep_settings(const Settings *settings, Problem *problem) {
    const Settings *defaults = settings_fresh(settings);
    if (!settings_equal(settings, defaults, NULL) || !preset_has_kept())
        preset_keep(settings, problem);
    shared_release(defaults);
}

static int run_on_screen(Lab *lab, const AppOptions *options) {
    Session *session = lab->session;
    Text greeting = {0};
    if (!session->settings->is_modified)
        text_add(&greeting, session->settings->title);
    if (options->remarks[0] != '\0')
        text_join(&greeting, "; ", options->remarks);
    session_say(session, text_string(&greeting));
    text_free(&greeting);

    const int ending = loop_run(lab);
    Problem problem = {.text = ""};
    keep_settings(session->settings, &problem);
    prompt_close();
    terminal_close();
    if (problem.text[0] != '\0')
        batch_remark(label("nothing kept for --resume: %.200s", problem.text).text);
    return ending;
}

bool app_run(const Settings *settings, const AppOptions *options, Text *output, Problem *problem) {
    Session *session = session_create(settings);
    if (session == NULL)
        return system_failure(problem, "cannot start a thread");
    Lab lab;
    lab_open(&lab, session);

    /* Before curses, which would otherwise install handlers of its own. */
    signals_catch(session->wake.write_end, terminal_leave_now);
    const bool has_screen = terminal_open(options->input_was_data);
    const int ending = has_screen ? run_on_screen(&lab, options) : 0;
    signals_release();
    const bool good = has_screen || print_once(&lab, options, output, problem);

    lab_close(&lab);
    session_destroy(session);
    if (ending != 0)
        raise(ending);
    return good;
}
