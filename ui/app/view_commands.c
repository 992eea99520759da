/* The commands that act on what the screen shows: its plots, its lists, a study, the prompt and the
 * terminal. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/settings/preset.h"
#include "src/settings/taps.h"
#include "src/util/memory.h"
#include "ui/terminal/prompt.h"
#include "ui/views/views.h"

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

/* ---- Lists ---- */

/* The commands that open the lists of views and presets, and move through an open list. */

static const char *const PRESET_GROUPS[] = {"Yours", "The paper's", "Textbook channels",
                                            "Links to try", "Cable and radio"};

static bool run_view(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments == '\0') {
        menu_open(&lab->menu, "Views");
        for (size_t i = 0; view_at(i) != NULL; i++) {
            const View *view = view_at(i);
            menu_add(&lab->menu, label("%c %s", i < 9 ? (char)('1' + i) : ' ', view->name).text,
                     view->help, label("view %s", view->name).text);
            lab->menu.position = view == lab->view ? i : lab->menu.position;
        }
        return true;
    }
    const View *view = view_named(arguments);
    if (view != NULL) {
        lab_show(lab, view);
        return true;
    }
    return reject_unknown(problem, "view", arguments, view_names().text, "'v' lists them");
}

const Command VIEW_COMMAND = {.name = "view",
                              .usage = "[NAME]",
                              .help = "go to a view, or list them",
                              .topic = TOPIC_LEARN,
                              .run = run_view,
                              .complete = complete_view_name};

static size_t group_of(const LibraryItem *item, const Settings *settings) {
    if (item->is_own || settings == NULL)
        return 0;
    if (starts_with(item->name, "paper"))
        return 1;
    if (taps_follow_symbol_rate(settings) || settings->taps->imaginary != NULL)
        return 4;
    return settings->code != CODE_IDEAL || settings->shaping != SHAPING_OFF ||
                   settings->fading != FADING_OFF ||
                   settings->allocation == ALLOCATION_EQUAL_DISTANCE
               ? 3
               : 2;
}

static bool run_presets(Session *session, char *arguments, Problem *problem) {
    (void)arguments;
    Menu *menu = &((Lab *)session->frontend)->menu;
    Listing listing = library_list(LIBRARY_PRESETS);
    const Settings **loaded = allocate(listing.count, sizeof(const Settings *));
    for (size_t i = 0; i < listing.count; i++)
        loaded[i] = preset_load(listing.items[i].name, NULL, FILES_REGULAR, NULL, problem);
    menu_open(menu, "Presets");
    menu->preview = panel_preview;
    menu->is_typing = true;
    menu->position = 1;
    for (size_t group = 0; group < COUNT_OF(PRESET_GROUPS); group++)
        for (size_t i = 0, members = 0; i < listing.count; i++) {
            const char *name = listing.items[i].name;
            if (group_of(&listing.items[i], loaded[i]) != group)
                continue;
            if (members++ == 0)
                menu_add(menu, PRESET_GROUPS[group], "", NULL);
            menu->position =
                strcmp(name, session->settings->name.text) == 0 ? menu->count : menu->position;
            const Label title = loaded[i] != NULL && loaded[i]->title[0] != '\0'
                                    ? label("%s", loaded[i]->title)
                                    : preset_describe(name);
            menu_add(menu, name, title.text, label("load %s", name).text)->subject = loaded[i];
        }
    free(loaded);
    listing_free(&listing);
    return true;
}

const Command PRESETS_COMMAND = {.name = "presets",
                                 .usage = "",
                                 .help = "pick a preset from a list",
                                 .topic = TOPIC_FILES,
                                 .run = run_presets};

static bool move(Menu *menu, const char *word, Problem *problem) {
    size_t count = 0;
    size_t position = menu->position;
    free(menu_list(menu, &count));
    if (count > 0 && !command_parse_choice(word, "item", 1, count, &position, problem))
        return false;
    menu_move(menu, position);
    return true;
}

static bool run_menu(Session *session, char *arguments, Problem *problem) {
    Menu *menu = &((Lab *)session->frontend)->menu;
    const char *action = take_word(&arguments);
    if (!menu_is_open(menu))
        return reject(problem, "no list is open");
    if (is_among(action, "next previous")) {
        menu_turn_page(menu, *action == 'n');
    } else if (strcmp(action, "topic") == 0) {
        menu->position = 0;
        return command_parse_choice(arguments, "page", 1, menu->count, &menu->topic, problem);
    } else if (strcmp(action, "search") == 0) {
        menu->is_typing = true;
    } else if (strcmp(action, "close") == 0) {
        menu_close(menu);
    } else if (strcmp(action, "choose") != 0) {
        return move(menu, action, problem);
    } else if (*arguments != '\0' && !move(menu, arguments, problem)) {
        return false;
    } else if (menu_chosen(menu) != NULL || !menu->is_typing) {
        char *command = copy_string(menu_chosen(menu) != NULL ? menu_chosen(menu)->command : "");
        menu_close(menu);
        command_run(session, command);
        free(command);
    } else {
        menu->is_typing = menu_is_picker(menu);
    }
    return true;
}

const Command MENU_COMMAND = {.name = "menu", .usage = "MOVE", .run = run_menu};
