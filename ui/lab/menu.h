/* A list that lies over the view: a picker, or text to scroll through. */
#ifndef ISILAB_UI_LAB_MENU_H
#define ISILAB_UI_LAB_MENU_H

#include "ui/draw/page.h"

typedef struct {
    char *name, *description; /* a name alone is a heading */
    char *command;            /* null for a line of text */
} MenuItem;

/* Starts zeroed, which is closed. */
typedef struct {
    Label title;
    MenuItem *items;
    size_t count;
    size_t position; /* the chosen item, or in text the first one shown */
    size_t first;
} Menu;

void menu_open(Menu *menu, const char *title);
void menu_add(Menu *menu, const char *name, const char *description, const char *command);
void menu_close(Menu *menu);
bool menu_is_open(const Menu *menu);
bool menu_is_picker(const Menu *menu);

void menu_draw(Menu *menu, Page *page, Rect rect);

#endif
