/* A channel that follows symbol-rate, written as a table that the reader of taps takes back. */
#ifndef ISILAB_SRC_SETTINGS_PRESET_SOURCE_H
#define ISILAB_SRC_SETTINGS_PRESET_SOURCE_H

#include "src/settings/settings.h"

/* Whether a preset holds the table. Otherwise it holds the symbol-spaced taps. */
bool source_is_saved(const Settings *settings);

/* A header, and then an indented line for each row. */
void source_format(const Settings *settings, Text *text);

#endif
