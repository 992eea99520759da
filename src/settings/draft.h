/* Settings that are being edited, and where each change came from. */
#ifndef ISILAB_SRC_SETTINGS_DRAFT_H
#define ISILAB_SRC_SETTINGS_DRAFT_H

#include "src/settings/settings.h"

typedef struct {
    const Settings *base; /* borrowed */
    Settings *settings;
    FileAccess access;
    const char *prefix; /* before a setting's name in a message: "--" for flags */
    bool given[MAX_SETTINGS];
    bool has_own_taps; /* single taps were changed */
    size_t lines[MAX_SETTINGS];
    Text *remarks;  /* may be null: gets what was understood and what followed from it */
    Label knock_on; /* just the latter: how one setting has changed another */
} Edit;

bool edit_was_given(const Edit *edit, const char *name);

/* Says where the first of these space-separated settings that was given stood. Always false. */
bool edit_blame(const Edit *edit, const char *names, Problem *problem);

/* Tells the user what was understood. */
void edit_remark(const Edit *edit, Label words);

/* Tells the user that a setting has changed by itself. */
void edit_knock_on(Edit *edit, Label words);

#endif
