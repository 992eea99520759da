/* Changes settings. An edit gathers any number of changes on a copy and checks them together, so
 * their order does not matter and a mistake changes nothing. */
#ifndef ISILAB_SRC_SETTINGS_EDIT_H
#define ISILAB_SRC_SETTINGS_EDIT_H

#include "src/settings/draft.h"
#include "src/settings/value.h"

Edit edit_begin(const Settings *base, FileAccess access, Text *remarks);

/* `line` is the value's line in a file, or 0. */
bool edit_set(Edit *edit, const Setting *setting, const char *value, size_t line, Problem *problem);

/* Takes over the reference. The taps are symbol-spaced as they are. */
void edit_replace_taps(Edit *edit, const NumberList *taps);

/* Every edit ends with one of these. The caller releases the settings, which are null if the
 * changes do not fit together. */
const Settings *edit_finish(Edit *edit, Problem *problem);
void edit_abandon(Edit *edit);

/* A whole edit of one setting, which may not read a file. */
const Settings *settings_with(const Settings *base, const char *name, const char *value,
                              Problem *problem);

/* For a caller that knows the SNR to be in range. */
Settings *settings_at_snr(const Settings *base, double snr_db);

/* Makes these the custom powers, one a layer, to five digits so that they can be read and typed. */
void settings_fix_powers(Settings *settings, const double *powers);

#endif
