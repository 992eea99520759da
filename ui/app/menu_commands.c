/* The commands that open the lists of views and presets, and move through an open list. */
#include "src/settings/preset.h"
#include "src/settings/taps.h"
#include "src/util/memory.h"
#include "ui/views/panels.h"
#include "ui/views/views.h"

#include <stdlib.h>
#include <string.h>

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
    if (is_word_in(action, strlen(action), "next previous")) {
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
