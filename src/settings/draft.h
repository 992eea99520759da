/* Holds settings while they are being edited, with where each change came from. It is the part of
 * edit.h that the rules for single settings need. */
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
    bool is_aggressor; /* the channel is an aggressor's, and the caller reports any warning */
    size_t lines[MAX_SETTINGS];
    Text *remarks;      /* may be null: gets what was understood and what followed from it */
    Label side_effects; /* only the remarks on how one setting changed another */
} Edit;

bool edit_was_given(const Edit *edit, const char *name);

/* Puts the name and line of a setting before the problem's text. It is the first of the
 * space-separated `names` that the user gave. Always returns false. */
bool edit_locate(const Edit *edit, const char *names, Problem *problem);

/* Tells the user what was understood. */
void edit_remark(const Edit *edit, Label words);

/* Tells the user that a setting has changed by itself. */
void edit_note_side_effect(Edit *edit, Label words);

#endif
