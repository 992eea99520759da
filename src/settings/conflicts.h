/* Which settings do not go together, or not with a view or a study, and why. */
#ifndef ISILAB_SRC_SETTINGS_CONFLICTS_H
#define ISILAB_SRC_SETTINGS_CONFLICTS_H

#include "src/settings/settings.h"

/* Why these settings cannot be had, or null. *blamed gets their names, with spaces between. */
const char *conflict_among(const Settings *settings, const char **blamed);

/* Why `subject`, such as "view layer" or "solve snr", has nothing to show at them, or null. */
const char *conflict_with(const char *subject, const Settings *settings);

/* In a few words, why the setting does not apply at present; or null. */
const char *conflict_idles(const Setting *setting, const Settings *settings);

#endif
