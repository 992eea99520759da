/* The defaults, and how settings differ from them and from each other. */
#ifndef ISILAB_SRC_SETTINGS_DEFAULTS_H
#define ISILAB_SRC_SETTINGS_DEFAULTS_H

#include "src/settings/value.h"

/* The caller releases these two. */
const Settings *settings_defaults(void);

/* The defaults, but with this machine's own settings from `current`, which may be null. */
const Settings *settings_fresh(const Settings *current);

/* Whether every setting is the same, apart from `ignored` (which may be null). */
bool settings_equal(const Settings *a, const Settings *b, const Setting *ignored);

/* The same for the settings that results depend on. */
bool settings_same_link(const Settings *a, const Settings *b, const Setting *ignored);

bool value_is_default(const Settings *settings, const Setting *setting);

/* Whether a preset, or a command line, needs it to give these settings again. */
bool value_is_saved(const Settings *settings, const Setting *setting);

#endif
