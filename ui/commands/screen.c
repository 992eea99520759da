/* Commands that move about the screen. */
#include "src/base/memory.h"
#include "src/commands/handlers.h"
#include "src/presets/preset.h"
#include "src/settings/value.h"
#include "ui/commands/handlers.h"
#include "ui/commands/help.h"
#include "ui/prompt/prompt.h"

#include <stdlib.h>
#include <string.h>

bool run_view(Session *session, char *arguments, Problem *problem) {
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

void complete_view(const Session *session, Completion *completion) {
    (void)session;
    for (size_t i = 0; view_at(i) != NULL && *completion->before == '\0'; i++)
        completion_offer(completion, view_at(i)->name);
}

bool run_presets(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    Menu *menu = &((Lab *)session->frontend)->menu;
    Listing listing = library_list(SHELF_PRESETS);
    menu_open(menu, "Presets");
    for (size_t i = 0; i < listing.count; i++) {
        const char *name = listing.items[i].name;
        menu_add(menu, name, preset_describe(name).text, label("load %s", name).text);
        menu->position = strcmp(name, session->settings->name.text) == 0 ? i : menu->position;
    }
    listing_free(&listing);
    return true;
}

bool run_help(Session *session, char *arguments, Problem *problem) {
    if (*arguments != '\0')
        return help_explain(session->frontend, arguments, problem);
    help_open(session->frontend);
    return true;
}

void complete_help(const Session *session, Completion *completion) {
    for (size_t i = 0; command_at(session, i) != NULL; i++)
        if (command_at(session, i)->help != NULL)
            completion_offer(completion, command_at(session, i)->name);
    complete_setting_name(session, completion);
}

bool run_menu(Session *session, char *arguments, Problem *problem) {
    Menu *menu = &((Lab *)session->frontend)->menu;
    const char *action = take_word(&arguments);
    if (!menu_is_open(menu))
        return reject(problem, "no list is open");
    const bool chooses = strcmp(action, "choose") == 0;
    if (!chooses && strcmp(action, "close") != 0)
        return command_parse_choice(action, "item", 1, menu->count, &menu->position, problem);
    if (chooses && *arguments != '\0' &&
        !command_parse_choice(arguments, "item", 1, menu->count, &menu->position, problem))
        return false;
    const char *chosen = chooses ? menu->items[menu->position].command : NULL;
    char *command = copy_string(chosen != NULL ? chosen : "");
    menu_close(menu);
    command_run(session, command);
    free(command);
    return true;
}

/* Tab also stops at the view's body, which has the place after the last field. */
bool run_focus(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    const bool is_tab = is_word_in(arguments, strlen(arguments), "next previous");
    const bool forwards = *arguments == 'n' || *arguments == '+';
    if (!is_tab && !is_one_of(*arguments, "+-")) {
        const Setting *setting = setting_find(arguments, problem);
        lab->focus = setting != NULL ? setting : lab->focus;
        return setting != NULL;
    }
    const size_t places = lab->field_count + (is_tab && lab->view->keys != NULL);
    size_t place = 0;
    while (place < lab->field_count && lab->fields[place] != lab->focus)
        place++;
    if (places > 0) {
        place = (place + (forwards ? 1 : places - 1)) % places;
        lab->focus = place < lab->field_count ? lab->fields[place] : NULL;
    }
    return true;
}

bool run_adjust(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (lab->focus == NULL)
        return reject(problem, "no field has the focus");
    if (lab->focus != setting_named("taps"))
        return run_nudge(session, label("%s %s", lab->focus->name, arguments).text, problem);
    lab_show(lab, view_named("channel"));
    return true;
}

bool run_edit(Session *session, char *arguments, Problem *problem) {
    const Lab *lab = session->frontend;
    if (strcmp(arguments, "tap") == 0) {
        prompt_open(
            session, label("tap %zu = ", session->tap).text, label("h(%zu) = ", session->tap).text,
            label("now %s", list_value_exact(session->settings->taps, session->tap).text).text);
        return true;
    }
    const Setting *setting =
        *arguments != '\0' || lab->focus == NULL ? setting_find(arguments, problem) : lab->focus;
    if (setting == NULL)
        return false;
    const Label prefix = label("%s ", setting->name);
    const Label hint = setting->kind == KIND_LIST
                           ? label("numbers, or @FILE; Tab brings the present ones")
                           : value_range(setting);
    prompt_open(session, prefix.text, label("%s: ", setting->name).text, hint.text);
    return true;
}

bool run_prompt(Session *session, char *arguments, Problem *problem) {
    (void)problem;
    prompt_open(session, "", ":", "");
    if (*arguments != '\0')
        prompt_insert(label("%s ", arguments).text);
    return true;
}

bool run_inspect(Session *session, char *arguments, Problem *problem) {
    if (!run_layer(session, arguments, problem))
        return false;
    lab_show(session->frontend, view_named("layer"));
    return true;
}

bool run_page(Session *session, char *arguments, Problem *problem) {
    int pages = 0;
    const int rows = ((const Lab *)session->frontend)->page_rows;
    return parse_steps(arguments, &pages, problem) &&
           run_layer(session, label("%+d", pages * rows).text, problem);
}

bool run_cancel(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    if (session_stop(session))
        session_say(session, "stopped; p starts it again, and another Ctrl-C quits");
    else
        session->is_quitting = true;
    return true;
}

bool run_suspend(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->wants_suspend = true;
    return true;
}

bool run_redraw(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->wants_redraw = true;
    return true;
}
