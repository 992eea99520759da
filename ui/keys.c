#include "ui/keys.h"

/* clang-format off */
const Binding FIELD_KEYS[] = {
    {PRESS_UP, "adjust +1", "arrows", "adjust", true},
    {PRESS_DOWN, "adjust -1", "Up Down", "change the field (also k j)", false},
    {PRESS_LEFT, "focus -1", "Left Right", "choose a field (also h l)", false},
    {PRESS_RIGHT, "focus +1", NULL, NULL, false},
    {PRESS_PAGE_UP, "adjust +10", "PgUp PgDn", "change it by ten steps", false},
    {PRESS_PAGE_DOWN, "adjust -10", NULL, NULL, false},
    {PRESS_ENTER, "edit", "Enter", "edit", true},
    {PRESS_NONE, NULL, NULL, NULL, false}};

const Binding MENU_KEYS[] = {
    {PRESS_UP, "menu -1", "arrows", "move", true},
    {PRESS_DOWN, "menu +1", NULL, NULL, false},
    {PRESS_PAGE_UP, "menu -10", NULL, NULL, false},
    {PRESS_PAGE_DOWN, "menu +10", NULL, NULL, false},
    {' ', "menu +10", NULL, NULL, false},
    {PRESS_HOME, "menu first", NULL, NULL, false},
    {PRESS_END, "menu last", NULL, NULL, false},
    {PRESS_ENTER, "menu choose", "Enter", "choose", true},
    {PRESS_ESCAPE, "menu close", "Esc", "close", true},
    {'q', "menu close", NULL, NULL, false},
    {'?', "menu close", NULL, NULL, false},
    {CONTROL('C'), "menu close", NULL, NULL, false},
    {PRESS_NONE, NULL, NULL, NULL, false}};

const Binding GLOBAL_KEYS[] = {
    {':', "prompt", ":", "prompt", true},
    {'o', "presets", "o", "presets", true},
    {'u', "undo", "u", "undo", true},
    {'?', "help", "?", "help", true},
    {'q', "quit", "q", "quit", true},
    {PRESS_HELP, "help", NULL, NULL, false},
    {PRESS_TAB, "focus next", "Tab", "next field, or the view itself", false},
    {PRESS_BACK_TAB, "focus previous", NULL, NULL, false},
    {'1', "view 1", "1 to 9", "go to a view", false},
    {'2', "view 2", NULL, NULL, false},
    {'3', "view 3", NULL, NULL, false},
    {'4', "view 4", NULL, NULL, false},
    {'5', "view 5", NULL, NULL, false},
    {'6', "view 6", NULL, NULL, false},
    {'7', "view 7", NULL, NULL, false},
    {'8', "view 8", NULL, NULL, false},
    {'9', "view 9", NULL, NULL, false},
    {'v', "view", "v", "list the views", false},
    {'+', "nudge snr +1", "+ -", "raise or lower the SNR", false},
    {'-', "nudge snr -1", NULL, NULL, false},
    {']', "layer +1", "[ ]", "choose a layer", false},
    {'[', "layer -1", NULL, NULL, false},
    {'s', "prompt save", "s", "save a preset", false},
    {'r', "redo", "r", "redo (also U and Ctrl-R)", false},
    {'U', "redo", NULL, NULL, false},
    {CONTROL('R'), "redo", NULL, NULL, false},
    {'p', "pause", "p", "pause the simulation, or let it go on", false},
    {CONTROL('C'), "cancel", "Ctrl-C", "stop what is running; if nothing is, quit", false},
    {CONTROL('Z'), "suspend", "Ctrl-Z", "suspend", false},
    {CONTROL('L'), "redraw", "Ctrl-L", "draw the screen again", false},
    {PRESS_NONE, NULL, NULL, NULL, false}};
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
