#include "ui/app/app.h"

#include "src/util/memory.h"
#include "src/util/paths.h"
#include "src/util/write.h"
#include "ui/app/batch.h"
#include "ui/app/commands.h"
#include "ui/app/export.h"
#include "ui/app/lesson.h"
#include "ui/app/loop.h"
#include "ui/terminal/prompt.h"
#include "ui/terminal/signals.h"
#include "ui/terminal/terminal.h"
#include "ui/views/views.h"

#include <signal.h>
#include <stdlib.h>

void app_prepare_locale(void) {
    terminal_set_locale();
}

static void show_study(Session *session) {
    Lab *lab = session->frontend;
    lab_show(lab, &STUDY_VIEW);
    lab->first_row = 0;
    lab->is_flipped = false;
}

bool lab_start(Lab *lab, const Settings *settings, const View *view, Problem *problem) {
    Session *session = session_create(settings);
    if (session == NULL) {
        system_failure(problem, "%s", WORKER_FAILURE);
        return false;
    }
    *lab = (Lab){.session = session, .page_rows = 1};
    session->frontend = lab;
    session->commands = COMMANDS;
    session->show_study = show_study;
    lab_show(lab, view);
    return true;
}

void lab_end(Lab *lab) {
    shared_release(lab->lesson);
    shared_release(lab->layering);
    session_destroy(lab->session);
    menu_close(&lab->menu);
}

/* The folder of state comes into being with the first start. */
static bool is_first_start(void) {
    char *folder = path_in_state("");
    const bool is_first =
        folder != NULL && !file_exists(folder) && file_make_parents(folder, &(Problem){.text = ""});
    free(folder);
    return is_first;
}

typedef struct {
    Session *session;
    Keeper *keeper;
} OpenLab;

static bool save_settings(void *context) {
    const OpenLab *open = context;
    session_stop(open->session); /* so that the workers give memory back, and take no more */
    return keeper_write_now(open->keeper, open->session->settings, &(Problem){.text = ""});
}

static void run_on_screen(Lab *lab, const AppOptions *options) {
    Session *session = lab->session;
    Text greeting = {0};
    lab->is_new_here = is_first_start() && lab->lesson == NULL;
    if (!session->settings->is_modified)
        text_add(&greeting, session->settings->title);
    if (options->remarks[0] != '\0')
        text_join(&greeting, "; ", options->remarks);
    session_say(session, text_string(&greeting));
    text_free(&greeting);

    Keeper *keeper = keeper_open(session->wake.write_end);
    const Shutdown shutdown = {save_settings, &(OpenLab){session, keeper}, terminal_leave_now,
                               session->wake.write_end};
    out_of_memory_set_shutdown(&shutdown);
    loop_run(lab, keeper);
    out_of_memory_check();
    Problem problem = {.text = ""};
    keeper_write_now(keeper, session->settings, &problem);
    prompt_close();
    terminal_close();
    out_of_memory_set_shutdown(NULL);
    keeper_close(keeper);
    if (problem.text[0] != '\0')
        batch_remark(label("nothing kept for --resume: %s", problem.text).text);
}

bool app_run(const Settings *settings, const AppOptions *options, Text *output, Problem *problem) {
    Lab lab;
    if (!lab_start(&lab, settings, &RATES_VIEW, problem))
        return false;
    if (options->lesson != NULL)
        lesson_begin(&lab, shared_retain(options->lesson));

    /* Before curses, which would otherwise install handlers of its own. */
    signals_catch(lab.session->wake.write_end, terminal_leave_now);
    const bool has_screen = options->format == NULL &&
                            terminal_is_usable(options->input_was_data) &&
                            signals_await(terminal_is_ours) && terminal_open();
    if (has_screen)
        run_on_screen(&lab, options);
    signals_release();
    if (signals_ending() != 0)
        raise(signals_ending());

    bool good = true;
    if (!has_screen) {
        batch_remark(options->remarks);
        good = options->lesson != NULL
                   ? print_lesson(&lab, options->format != NULL ? options->format : "text", output,
                                  problem)
                   : print_result(&lab, output, problem);
    }
    lab_end(&lab);

    return good;
}
