/* The commands that act on what the screen shows: its plots, a study, the prompt and the terminal.
 */
#include "src/util/memory.h"
#include "ui/terminal/prompt.h"
#include "ui/views/views.h"

#include <math.h>

static bool change(Lab *lab, const char *key, const char *value, Problem *problem) {
    PlotOptions plot_options = lab->plot_options;
    const Study *study = lab->view->shows_study ? study_current(lab->session, problem) : NULL;
    if (!plot_options_set(&plot_options, key, value, problem) ||
        !view_takes_plot_option(lab->view, study, key, &plot_options, problem))
        return false;
    lab_set_plot_options(lab, plot_options);
    return true;
}

static bool run_zoom(Session *session, char *arguments, Problem *problem) {
    return change(session->frontend, "zoom", *arguments != '\0' ? arguments : "in", problem);
}

const Command ZOOM_COMMAND = {.name = "zoom",
                              .usage = "[LEVEL]",
                              .help = "magnify the main plot: 0 to 9, in or out",
                              .topic = TOPIC_LOOK,
                              .run = run_zoom};

/* The dashboard shows the last turn all the time. */
static bool run_plot(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments != '\0')
        return change(lab, "plot", arguments, problem);
    for (unsigned kind = lab->plot_options.kind + 1; kind < PLOT_KIND_COUNT; kind++)
        if ((kind != PLOT_LAYERS || lab->body_keys == NULL) &&
            change(lab, "plot", plot_kind_name(kind).text, problem))
            return true;
    return change(lab, "plot", lab->plot_options.kind == MEASURE_RATE ? "share" : "rate", problem);
}

static bool run_cursor(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    return change(lab, "cursor",
                  *arguments != '\0'             ? arguments
                  : lab->plot_options.has_cursor ? "off"
                                                 : "on",
                  problem);
}

const Command CURSOR_COMMAND = {.name = "cursor",
                                .usage = "[X]",
                                .help = "show each curve's value at X; also on, off",
                                .topic = TOPIC_LOOK,
                                .run = run_cursor};

static bool move_cursor(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    PlotOptions *plot_options = &lab->plot_options;
    int steps = 0;
    if (is_letter(*arguments) && lab->plot_count > 0) {
        const size_t plot =
            plot_options->cursor_plot > 0 ? plot_options->cursor_plot : lab->view->main_plot;
        plot_options->cursor_plot =
            (plot - 1 + (*arguments == 'n' ? 1 : lab->plot_count - 1)) % lab->plot_count + 1;
        plot_options->cursor = (double)NAN;
    } else if (!command_parse_steps(arguments, &steps, problem)) {
        return false;
    }
    plot_options->cursor_steps = max_int(min_int(plot_options->cursor_steps + steps, 1000), -1000);
    return true;
}

const Command STEER_COMMAND = {.name = "steer", .usage = "STEPS", .run = move_cursor};

static void complete_plot(const Session *session, Completion *completion) {
    (void)session;
    completion_offer_words(completion, PLOT_KIND_NAMES);
}

const Command PLOT_COMMAND = {.name = "plot",
                              .usage = "[NAME]",
                              .help = "choose what to plot, such as rate, share or gap",
                              .topic = TOPIC_LOOK,
                              .run = run_plot,
                              .complete = complete_plot};

static bool run_apply(Session *session, char *arguments, Problem *problem) {
    (void)arguments;
    const Study *study = study_current(session, problem);
    if (study == NULL || study->answer == NULL)
        return reject(problem, "there is no answer to apply; 'solve' finds one");
    session_change(session, shared_retain(study->answer));
    lab_show(session->frontend, &RATES_VIEW);
    return true;
}

const Command APPLY_COMMAND = {.name = "apply",
                               .usage = "",
                               .help = "use the settings that solve found",
                               .topic = TOPIC_ASK,
                               .run = run_apply};

static bool run_flip(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->is_flipped ^= true;
    return true;
}

const Command FLIP_COMMAND = {.name = "flip", .usage = "", .run = run_flip};

static bool run_scroll(Session *session, char *arguments, Problem *problem) {
    return command_parse_choice(arguments, "row", 1, SIZE_MAX / 2,
                                &((Lab *)session->frontend)->first_row, problem);
}

const Command SCROLL_COMMAND = {.name = "scroll", .usage = "ROWS", .run = run_scroll};

static bool run_prompt(Session *session, char *arguments, Problem *problem) {
    (void)problem;
    prompt_open(session, "", ":", "");
    if (*arguments != '\0')
        prompt_insert(label("%s ", arguments).text);
    return true;
}

const Command PROMPT_COMMAND = {.name = "prompt", .usage = "[TEXT]", .run = run_prompt};

static bool run_inspect(Session *session, char *arguments, Problem *problem) {
    if (!command_call(session, "layer", arguments, problem))
        return false;
    lab_show(session->frontend, view_named("layer"));
    return true;
}

const Command INSPECT_COMMAND = {.name = "inspect", .usage = "LAYER", .run = run_inspect};

static bool run_page(Session *session, char *arguments, Problem *problem) {
    int pages = 0;
    const int rows = ((const Lab *)session->frontend)->page_rows;
    return command_parse_steps(arguments, &pages, problem) &&
           command_call(session, "layer", label("%+d", pages * rows).text, problem);
}

const Command PAGE_COMMAND = {.name = "page", .usage = "STEPS", .run = run_page};

static bool run_cancel(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    if (session_stop(session))
        session_show_message(session, "stopped; p starts it again, and another Ctrl-C quits");
    else
        session->is_quitting = true;
    return true;
}

const Command CANCEL_COMMAND = {.name = "cancel", .usage = "", .run = run_cancel};

static bool run_suspend(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->wants_suspend = true;
    return true;
}

const Command SUSPEND_COMMAND = {.name = "suspend", .usage = "", .run = run_suspend};

static bool run_redraw(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->wants_redraw = true;
    return true;
}

const Command REDRAW_COMMAND = {.name = "redraw", .usage = "", .run = run_redraw};
