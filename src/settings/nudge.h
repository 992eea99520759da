/* What the arrow keys do to a value. */
#ifndef ISILAB_SRC_SETTINGS_NUDGE_H
#define ISILAB_SRC_SETTINGS_NUDGE_H

#include "src/settings/settings.h"

/* The value after so many key presses up or down. It stops at the ends of the range. */
Label value_nudged(const Settings *settings, const Setting *setting, int steps);

#endif
