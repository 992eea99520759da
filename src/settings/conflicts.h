/* Says which settings cannot be combined, with each other or with a view or a study, and why. */
#ifndef ISILAB_SRC_SETTINGS_CONFLICTS_H
#define ISILAB_SRC_SETTINGS_CONFLICTS_H

#include "src/settings/settings.h"

/* Why these settings cannot be combined, or null. *setting_names gets those at fault, with spaces
 * between. */
const char *conflict_among(const Settings *settings, const char **setting_names);

/* Why `subject`, such as "view layer" or "solve snr", has nothing to show with these settings, or
 * null. */
const char *conflict_with(const char *subject, const Settings *settings);

/* In a few words, why the setting does not apply at present; or null. */
const char *setting_unused_reason(const Setting *setting, const Settings *settings);

#endif
