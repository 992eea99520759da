/* One setting's value, to and from text. */
#ifndef ISILAB_SRC_SETTINGS_VALUE_H
#define ISILAB_SRC_SETTINGS_VALUE_H

#include "src/settings/settings.h"

/* Checks the value against its own range only; edit_finish checks it against the others. */
bool value_parse(Settings *settings, const Setting *setting, const char *text,
                 const ValueSource *source, Problem *problem);

/* Appends the value in force, with every digit. Nothing for one that is not set. */
void value_format(const Settings *settings, const Setting *setting, Text *text);

/* The same, cut to fit a Label. */
Label value_label(const Settings *settings, const Setting *setting);

/* The list in force: the symbol-spaced taps, or the powers if they apply. May be null. */
const NumberList *value_list(const Settings *settings, const Setting *setting);

/* Whether the value is a plain number, as opposed to auto, a word or a list. */
bool value_is_number(const Settings *settings, const Setting *setting);

bool value_equal(const Settings *a, const Settings *b, const Setting *setting);
/* What is allowed, such as "-40 to 60 dB". */
Label value_range(const Setting *setting);

/* Appends the words that the setting takes, with spaces between. */
void value_choices(const Setting *setting, Text *text);

/* The value as the screen has it: "10 GBd". It reads back, but may lack some digits. */
Label value_shown(const Settings *settings, const Setting *setting);

/* The index of a setting that has choices. */
unsigned value_choice(const Settings *settings, const Setting *setting);

/* A number as it may be typed for this setting, whether in range or not. */
bool value_parse_number(const Setting *setting, const char *text, double *value);

#endif
