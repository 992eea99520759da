#include "ui/app/app.h"

#include "src/session/autosave.h"
#include "src/util/clock.h"
#include "src/util/memory.h"
#include "ui/app/batch.h"
#include "ui/app/events.h"
#include "ui/app/export.h"
#include "ui/app/screen.h"
#include "ui/terminal/prompt.h"
#include "ui/terminal/terminal.h"
#include "ui/views/views.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* ---- The event loop, which sleeps in poll on the terminal and the wake-up pipe ---- */

/* Most results take a millisecond or two. Waiting this long for them after a key spares the eye an
 * empty plot between the old one and the new. */
static const double RESULT_WAIT_S = 0.009;

/* Between paints that no key asked for. It keeps a slow link clear. */
static const double REFRESH_INTERVAL_S = 0.1;

static const double NEVER = (double)INFINITY;

typedef struct {
    Lab *lab;
    Events events;
    Page page; /* as on the screen */
    double paint_at, painted_at, timeout_at;
    bool is_waiting_for_result;
    bool has_hung_up;
} Loop;

static bool has_first_results(const Session *session) {
    const bool inspection_is_blank =
        session->inspection.state.is_running && session->inspection.state.snapshot == NULL;
    const Curve *curve = session->curve.task.state.snapshot;
    const bool curve_is_blank =
        session->curve.task.state.is_running && (curve == NULL || !curve->has_outline);
    return !inspection_is_blank && !curve_is_blank &&
           (!session->point.state.is_running || session->overview != NULL);
}

static void draw(Loop *loop) {
    const Rect size = terminal_size();
    page_free(&loop->page);
    loop->page = page_create(size.width, size.height, lab_is_unicode(loop->lab));
    screen_draw(loop->lab, &loop->page);
}

static void paint_if_due(Loop *loop) {
    Session *session = loop->lab->session;
    const bool is_due = clock_seconds() >= loop->paint_at;
    if (!is_due && !(loop->is_waiting_for_result && has_first_results(session)))
        return;
    draw(loop);
    /* Drawing a view may have started its inspection task. */
    if (!is_due && !has_first_results(session))
        return;
    if (loop->lab->wants_redraw)
        terminal_invalidate();
    terminal_show(&loop->page);
    loop->lab->wants_redraw = loop->is_waiting_for_result = false;
    loop->painted_at = clock_seconds();
    loop->paint_at = NEVER;
}

static void request_paint(Loop *loop) {
    loop->paint_at = fmin(loop->paint_at, clock_seconds() + RESULT_WAIT_S);
    loop->is_waiting_for_result = true;
}

/* Everything that is waiting is read and acted on before the next paint, so a held key cannot
 * build a backlog. */
static void read_terminal(Loop *loop) {
    char bytes[1 << 16];
    struct pollfd keyboard = {.fd = terminal_input_descriptor(), .events = POLLIN};
    for (int round = 0; round < 64 && !loop->has_hung_up && poll(&keyboard, 1, 0) > 0; round++) {
        const ssize_t count = read(keyboard.fd, bytes, sizeof bytes);
        if (count > 0)
            input_add(&loop->events.input, bytes, (size_t)count);
        else
            loop->has_hung_up = count == 0 || (errno != EINTR && errno != EAGAIN);
    }
}

static void handle_input(Loop *loop, bool has_bytes) {
    const bool has_timed_out = !has_bytes && clock_seconds() >= loop->timeout_at;
    if (has_bytes)
        read_terminal(loop);
    if (events_dispatch(&loop->events, loop->lab, &loop->page, has_timed_out))
        request_paint(loop);
    const double patience = events_timeout(&loop->events);
    if (has_bytes || has_timed_out)
        loop->timeout_at = patience < 0.0 ? NEVER : clock_seconds() + patience;
}

static void handle_signals(Loop *loop) {
    if (signals_take(SIGINT)) {
        events_handle(loop->lab, &loop->page, &(Event){.key = CONTROL('C')});
        request_paint(loop);
    }
    const bool suspends = signals_take(SIGTSTP) || loop->lab->wants_suspend;
    if (suspends) {
        loop->lab->wants_suspend = false;
        terminal_leave();
        signals_stop_job();
    }
    if ((signals_take(SIGCONT) || suspends) &&
        signals_wait_for_foreground(terminal_is_foreground)) {
        terminal_enter();
        request_paint(loop);
    }
    if (signals_take(SIGWINCH)) {
        loop->lab->wants_redraw = true;
        draw(loop); /* keys that follow at once go by the new size */
        request_paint(loop);
    }
}

/* Returns whether the terminal has something to say. */
static bool sleep_until_needed(const Loop *loop) {
    struct pollfd sources[] = {{.fd = terminal_input_descriptor(), .events = POLLIN},
                               {.fd = loop->lab->session->wake.read_end, .events = POLLIN}};
    const double wait = fmax(fmin(loop->paint_at, loop->timeout_at) - clock_seconds(), 0.0);
    const bool has_work = loop->lab->wants_suspend || loop->lab->session->is_quitting;
    poll(sources, 2, has_work ? 0 : isinf(wait) ? -1 : (int)ceil(1e3 * wait));
    if (sources[1].revents != 0)
        wake_wait(&loop->lab->session->wake, 0.0);
    return sources[0].revents != 0;
}

/* Runs on the open terminal until the user quits, the terminal goes or a signal ends it. */
static void loop_run(Lab *lab, Autosave *autosave) {
    Loop loop = {.lab = lab, .paint_at = NEVER, .timeout_at = NEVER};
    Session *session = lab->session;
    terminal_known_keys(&loop.events.input.known);
    draw(&loop);
    request_paint(&loop);
    while (!session->is_quitting && !loop.has_hung_up && signals_termination() == 0) {
        out_of_memory_check();
        autosave_update(autosave, session->settings);
        if (session_poll(session))
            loop.paint_at =
                fmin(loop.paint_at,
                     loop.is_waiting_for_result ? NEVER : loop.painted_at + REFRESH_INTERVAL_S);
        paint_if_due(&loop);
        const bool has_bytes = sleep_until_needed(&loop);
        handle_signals(&loop);
        if (signals_termination() == 0)
            handle_input(&loop, has_bytes);
    }
    page_free(&loop.page);
    input_free(&loop.events.input);
}

/* ---- Starting and ending ---- */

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
    Autosave *autosave;
} OpenLab;

static bool save_settings(void *context) {
    const OpenLab *open = context;
    session_stop(open->session); /* so that the workers give memory back, and take no more */
    return autosave_write_now(open->autosave, open->session->settings, &(Problem){.text = ""});
}

static void run_on_screen(Lab *lab, const AppOptions *options) {
    Session *session = lab->session;
    Text greeting = {0};
    lab->shows_welcome = is_first_start() && lab->lesson == NULL;
    if (!session->settings->is_modified)
        text_add(&greeting, session->settings->title);
    if (options->remarks[0] != '\0')
        text_join(&greeting, "; ", options->remarks);
    session_show_message(session, text_string(&greeting));
    text_free(&greeting);

    Autosave *autosave = autosave_open(session->wake.write_end);
    const Shutdown shutdown = {save_settings, &(OpenLab){session, autosave}, terminal_leave_now,
                               session->wake.write_end};
    out_of_memory_set_shutdown(&shutdown);
    loop_run(lab, autosave);
    out_of_memory_check();
    Problem problem = {.text = ""};
    autosave_write_now(autosave, session->settings, &problem);
    prompt_close();
    terminal_close();
    out_of_memory_set_shutdown(NULL);
    autosave_close(autosave);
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
                            signals_wait_for_foreground(terminal_is_foreground) && terminal_open();
    if (has_screen)
        run_on_screen(&lab, options);
    signals_release();
    if (signals_termination() != 0)
        raise(signals_termination());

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
