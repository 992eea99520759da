/* These tables bind each key to a command. The key bar and the help are made from the same rows. */
#ifndef ISILAB_UI_VIEWS_KEYS_H
#define ISILAB_UI_VIEWS_KEYS_H

#include "ui/terminal/input.h"

/* A table of these ends with PRESS_NONE. */
typedef struct {
    Key key;
    bool is_on_bar;
    const char *command;
    const char *caption; /* the keys as they are written; null to leave this row out of the help */
    const char *meaning;
} Binding;

extern const Binding FIELD_KEYS[];  /* while a field has the focus */
extern const Binding CURSOR_KEYS[]; /* while a plot has the cursor */
extern const Binding SHEET_KEYS[];  /* while the sheet of settings is open */
extern const Binding MENU_KEYS[];   /* while a menu or the help is open */
extern const Binding GLOBAL_KEYS[]; /* otherwise */

/* Null if the table, which may itself be null, does not have the key. hjkl count as arrows. */
const Binding *binding_for(const Binding *table, Key key);

#endif
