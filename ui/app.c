#include "ui/app.h"

#include "src/base/memory.h"
#include "src/cli/batch.h"
#include "src/presets/preset.h"
#include "ui/lesson.h"
#include "ui/loop.h"
#include "ui/print.h"
#include "ui/prompt/prompt.h"
#include "ui/terminal/signals.h"
#include "ui/terminal/terminal.h"

#include <signal.h>

void app_prepare_locale(void) {
    terminal_set_locale();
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
    Lab lab;
    if (!lab_start(&lab, settings, problem))
        return false;
    if (options->lesson != NULL)
        lesson_begin(&lab, shared_retain(options->lesson));

    /* Before curses, which would otherwise install handlers of its own. */
    signals_catch(lab.session->wake.write_end, terminal_leave_now);
    const bool has_screen = options->format == NULL && terminal_open(options->input_was_data);
    const int ending = has_screen ? run_on_screen(&lab, options) : 0;
    signals_release();
    bool good = true;
    if (!has_screen) {
        batch_remark(options->remarks);
        good = options->lesson != NULL
                   ? print_lesson(&lab, options->format != NULL ? options->format : "text", output,
                                  problem)
                   : print_result(&lab, output, problem);
    }
    lab_end(&lab);
    if (ending != 0)
        raise(ending);
    return good;
}
