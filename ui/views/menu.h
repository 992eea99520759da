/* A menu is a list that opens over the view, either to pick an item from or to show pages of text.
 * Typing filters it. */
#ifndef ISILAB_UI_VIEWS_MENU_H
#define ISILAB_UI_VIEWS_MENU_H

#include "ui/draw/page.h"
#include "ui/terminal/input.h"

typedef struct {
    char *name, *description; /* a name alone is a heading */
    char *command;            /* null for a line of text */
    const void *subject;      /* a shared object for the preview; may be null */
} MenuItem;

/* Starts zeroed, which is closed. */
typedef struct {
    Label title;
    MenuItem *items;
    size_t count;
    size_t position; /* among those listed: the chosen item, or in text the first one shown */
    size_t first;
    size_t topic;  /* text is shown a heading at a time */
    char *passage; /* if not null, the items are the lines of this text */
    Label filter;
    bool is_typing;                                              /* characters go to the filter */
    void (*preview)(const void *subject, Page *page, Rect rect); /* may be null */
} Menu;

void menu_open(Menu *menu, const char *title);

/* Opens a text to read, which is wrapped to fit the screen. Lines that are not indented are bold.
 */
void menu_open_passage(Menu *menu, const char *title, const char *passage);

MenuItem *menu_add(Menu *menu, const char *name, const char *description, const char *command);
void menu_close(Menu *menu);
bool menu_is_open(const Menu *menu);
bool menu_is_picker(const Menu *menu);

static inline bool menu_is_heading(const MenuItem *item) {
    return item->command == NULL && item->description[0] == '\0';
}

/* The items that the topic or the filter leave, and the chosen one or null. The caller frees the
 * first. */
const MenuItem **menu_list(const Menu *menu, size_t *count);
const MenuItem *menu_chosen(const Menu *menu);

/* Moves to this place among the listed items, or to the nearest in that direction that can be
 * chosen. */
void menu_move(Menu *menu, size_t position);

void menu_turn_page(Menu *menu, bool forwards);

/* Passes a key to the filter, and returns whether that took it. */
bool menu_type(Menu *menu, Key key);

void menu_draw(Menu *menu, Page *page, Rect rect);

#endif
