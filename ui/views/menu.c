#include "ui/views/menu.h"

#include "src/util/memory.h"

#include <stdlib.h>
#include <string.h>

void menu_open(Menu *menu, const char *title) {
    menu_close(menu);
    menu->title = label("%s", title);
}

MenuItem *menu_add(Menu *menu, const char *name, const char *description, const char *command) {
    menu->items = grow(menu->items, menu->count, sizeof(MenuItem));
    menu->items[menu->count++] = (MenuItem){copy_string(name), copy_string(description),
                                            command != NULL ? copy_string(command) : NULL, NULL};
    return &menu->items[menu->count - 1];
}

void menu_close(Menu *menu) {
    for (size_t i = 0; i < menu->count; i++) {
        free(menu->items[i].name);
        free(menu->items[i].description);
        free(menu->items[i].command);
        shared_release(menu->items[i].subject);
    }
    free(menu->items);
    *menu = (Menu){0};
}

bool menu_is_open(const Menu *menu) {
    return menu->count > 0;
}

bool menu_is_picker(const Menu *menu) {
    return menu->count > 0 && menu->items[menu->count - 1].command != NULL;
}

const MenuItem **menu_list(const Menu *menu, size_t *count) {
    const MenuItem **listed = allocate(menu->count, sizeof(const MenuItem *));
    const MenuItem *heading = NULL;
    const char *filter = menu->filter.text;
    const bool is_paged = !menu_is_picker(menu) && *filter == '\0';
    size_t topics = 0;
    *count = 0;
    for (const MenuItem *item = menu->items; item < menu->items + menu->count; item++) {
        topics += menu_is_heading(item);
        if (menu_is_heading(item)) {
            heading = is_paged ? NULL : item;
        } else if (is_paged ? topics == menu->topic + 1
                            : contains(item->name, filter) || contains(item->description, filter)) {
            if (heading != NULL)
                listed[(*count)++] = heading;
            heading = NULL;
            listed[(*count)++] = item;
        }
    }
    return listed;
}

const MenuItem *menu_chosen(const Menu *menu) {
    size_t count = 0;
    const MenuItem **listed = menu_list(menu, &count);
    const MenuItem *chosen = menu->position < count && listed[menu->position]->command != NULL
                                 ? listed[menu->position]
                                 : NULL;
    free(listed);
    return chosen;
}

void menu_move(Menu *menu, size_t position) {
    const bool backwards = position < menu->position && position > 0;
    menu->position = position;
    if (menu_is_picker(menu) && menu_chosen(menu) == NULL)
        menu->position = backwards ? position - 1 : position + 1;
}

void menu_turn_page(Menu *menu, bool forwards) {
    size_t topics = 0;
    for (size_t i = 0; i < menu->count; i++)
        topics += menu_is_heading(&menu->items[i]);
    if (topics > 0 && !menu_is_picker(menu)) {
        menu->topic = (menu->topic + (forwards ? 1 : topics - 1)) % topics;
        menu->position = 0;
    }
}

/* A name that starts with the filter beats one that has it, and that beats a description. */
static void choose_best(Menu *menu) {
    size_t count = 0;
    const MenuItem **listed = menu_list(menu, &count);
    int best = 0;
    menu->position = 0;
    for (size_t i = 0; i < count; i++) {
        const char *name = listed[i]->name;
        const int merit = listed[i]->command == NULL ? 0
                                                     : 1 + contains(name, menu->filter.text) +
                                                           starts_with(name, menu->filter.text) +
                                                           (strcmp(name, menu->filter.text) == 0);
        menu->position = merit > best ? i : menu->position;
        best = max_int(best, merit);
    }
    free(listed);
}

bool menu_type(Menu *menu, Key key) {
    const size_t length = strlen(menu->filter.text);
    const bool is_erasing = key == PRESS_BACKSPACE || key == CONTROL('H') || key == CONTROL('U');
    const bool has_other_use =
        length == 0 && key < 0x80 && is_one_of((char)key, menu_is_picker(menu) ? "jk/:? " : "/");
    if (!menu->is_typing || has_other_use || (!is_erasing && (key < ' ' || key > '~')))
        return false;
    if (is_erasing)
        menu->filter.text[key == CONTROL('U') || length == 0 ? 0 : length - 1] = '\0';
    else if (length < 24)
        menu->filter = label("%s%c", menu->filter.text, (char)key);
    choose_best(menu);
    return true;
}
