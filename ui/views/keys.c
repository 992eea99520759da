#include "ui/views/keys.h"

#include <stddef.h>

/* clang-format off */
const Binding FIELD_KEYS[] = {
    {PRESS_UP, true, "adjust +1", "arrows", "adjust"},
    {PRESS_DOWN, false, "adjust -1", "Up Down", "change the field (also k j)"},
    {PRESS_LEFT, false, "focus -1", "Left Right", "choose a field (also h l)"},
    {PRESS_RIGHT, false, "focus +1", NULL, NULL},
    {PRESS_PAGE_UP, false, "adjust +10", "PgUp PgDn", "change it by ten steps"},
    {PRESS_PAGE_DOWN, false, "adjust -10", NULL, NULL},
    {PRESS_ENTER, true, "edit", "Enter", "edit"},
    {PRESS_NONE, false, NULL, NULL, NULL}};

const Binding CURSOR_KEYS[] = {
    {PRESS_RIGHT, true, "steer +1", "arrows", "move, other plot"},
    {PRESS_LEFT, false, "steer -1", NULL, NULL},
    {PRESS_PAGE_DOWN, false, "steer +10", NULL, NULL},
    {PRESS_PAGE_UP, false, "steer -10", NULL, NULL},
    {PRESS_DOWN, false, "steer next", NULL, NULL},
    {PRESS_UP, false, "steer previous", NULL, NULL},
    {PRESS_ESCAPE, true, "cursor off", "Esc", "close"},
    {PRESS_NONE, false, NULL, NULL, NULL}};

const Binding SHEET_KEYS[] = {
    {PRESS_UP, true, "sheet -1", "Up Down", "choose"},
    {PRESS_DOWN, false, "sheet +1", NULL, NULL},
    {PRESS_PAGE_UP, false, "sheet -10", NULL, NULL},
    {PRESS_PAGE_DOWN, false, "sheet +10", NULL, NULL},
    {PRESS_HOME, false, "sheet first", NULL, NULL},
    {PRESS_END, false, "sheet last", NULL, NULL},
    {PRESS_RIGHT, true, "adjust +1", "Left Right", "change"},
    {PRESS_LEFT, false, "adjust -1", NULL, NULL},
    {PRESS_ENTER, true, "edit", "Enter", "type"},
    {PRESS_ESCAPE, true, "sheet close", "Esc", "close"},
    {'q', false, "sheet close", NULL, NULL},
    {CONTROL('C'), false, "sheet close", NULL, NULL},
    {PRESS_NONE, false, NULL, NULL, NULL}};

const Binding MENU_KEYS[] = {
    {PRESS_UP, true, "menu -1", "arrows", "move"},
    {PRESS_DOWN, false, "menu +1", NULL, NULL},
    {PRESS_RIGHT, false, "menu next", NULL, NULL},
    {PRESS_TAB, false, "menu next", NULL, NULL},
    {PRESS_LEFT, false, "menu previous", NULL, NULL},
    {'/', false, "menu search", NULL, NULL},
    {PRESS_PAGE_UP, false, "menu -10", NULL, NULL},
    {PRESS_PAGE_DOWN, false, "menu +10", NULL, NULL},
    {' ', false, "menu +10", NULL, NULL},
    {PRESS_HOME, false, "menu first", NULL, NULL},
    {PRESS_END, false, "menu last", NULL, NULL},
    {PRESS_ENTER, true, "menu choose", "Enter", "choose"},
    {PRESS_ESCAPE, true, "menu close", "Esc", "close"},
    {'q', false, "menu close", NULL, NULL},
    {'?', false, "menu close", NULL, NULL},
    {CONTROL('C'), false, "menu close", NULL, NULL},
    {PRESS_NONE, false, NULL, NULL, NULL}};

const Binding GLOBAL_KEYS[] = {
    {'c', true, "cursor", "c", "cursor"},
    {'y', true, "plot", "y", "next plot"},
    {'z', true, "zoom in", "z Z", "zoom"},
    {'Z', false, "zoom out", NULL, NULL},
    {'S', true, "settings", "S", "settings"},
    {':', true, "prompt", ":", "prompt"},
    {'o', true, "presets", "o", "presets"},
    {'u', true, "undo", "u", "undo"},
    {'?', true, "help", "?", "help"},
    {'q', true, "quit", "q", "quit"},
    {PRESS_HELP, false, "help", NULL, NULL},
    {PRESS_TAB, false, "focus next", "Tab", "next field, or the view itself"},
    {PRESS_BACK_TAB, false, "focus previous", NULL, NULL},
    {'1', false, "view 1", "1 to 9", "go to a view"},
    {'2', false, "view 2", NULL, NULL},
    {'3', false, "view 3", NULL, NULL},
    {'4', false, "view 4", NULL, NULL},
    {'5', false, "view 5", NULL, NULL},
    {'6', false, "view 6", NULL, NULL},
    {'7', false, "view 7", NULL, NULL},
    {'8', false, "view 8", NULL, NULL},
    {'9', false, "view 9", NULL, NULL},
    {'v', false, "view", "v", "list the views"},
    {'+', false, "nudge snr +1", "+ -", "raise or lower the SNR"},
    {'-', false, "nudge snr -1", NULL, NULL},
    {']', false, "layer +1", "[ ]", "choose a layer"},
    {'[', false, "layer -1", NULL, NULL},
    {'s', false, "prompt save", "s", "save a preset"},
    {'e', false, "prompt export", "e", "export the view"},
    {'g', false, "pin", "g", "pin this result, to compare with later ones"},
    {'G', false, "unpin", "G", "remove the pinned results"},
    {'L', false, "lesson", "L", "list the lessons"},
    {'n', false, "lesson next", "n b", "a lesson's next step, or back"},
    {'b', false, "lesson back", NULL, NULL},
    {'r', false, "redo", "r", "redo (also U and Ctrl-R)"},
    {'U', false, "redo", NULL, NULL},
    {CONTROL('R'), false, "redo", NULL, NULL},
    {'p', false, "pause", "p", "pause the simulation, or let it go on"},
    {CONTROL('C'), false, "cancel", "Ctrl-C", "stop what is running; if nothing is, quit"},
    {CONTROL('Z'), false, "suspend", "Ctrl-Z", "suspend"},
    {CONTROL('L'), false, "redraw", "Ctrl-L", "draw the screen again"},
    {PRESS_NONE, false, NULL, NULL, NULL}};
/* clang-format on */

const Binding *binding_for(const Binding *table, Key key) {
    key = key == 'k'   ? PRESS_UP
          : key == 'j' ? PRESS_DOWN
          : key == 'h' ? PRESS_LEFT
          : key == 'l' ? PRESS_RIGHT
                       : key;
    for (; table != NULL && table->key != PRESS_NONE; table++)
        if (table->key == key)
            return table;
    return NULL;
}
