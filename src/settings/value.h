/* Reads, writes, steps and compares the values of settings, and gives their defaults. */
#ifndef ISILAB_SRC_SETTINGS_VALUE_H
#define ISILAB_SRC_SETTINGS_VALUE_H

#include "src/settings/settings.h"

/* Checks the value against its own range only; edit_finish checks it against the others. For
 * crosstalk it takes only none, and crosstalk_parse reads the rest. */
bool value_parse(Settings *settings, const Setting *setting, const char *text,
                 const ValueSource *source, Problem *problem);

/* Appends the value in force, with every digit. Nothing for one that is not set. */
void value_format(const Settings *settings, const Setting *setting, Text *text);

/* The same, cut to fit a Label. */
Label value_label(const Settings *settings, const Setting *setting);

/* The list in force: the symbol-spaced taps, or the powers if they apply. Null if there is none.
 * Only crosstalk has further lists, one for each aggressor; the second function counts from 0. */
const NumberList *value_list(const Settings *settings, const Setting *setting);
const NumberList *value_list_at(const Settings *settings, const Setting *setting, size_t index);

/* Appends the values with every digit, but stops once the text is `limit` bytes long. */
void list_format(const NumberList *list, size_t limit, Text *text);

/* Whether the value is a plain number, as opposed to auto, a word or a list. */
bool value_is_number(const Settings *settings, const Setting *setting);

bool value_equal(const Settings *a, const Settings *b, const Setting *setting);
/* What is allowed, such as "-40 to 60 dB". */
Label value_range(const Setting *setting);

/* The default as the help gives it. Empty if there is none. */
const char *value_default_name(const Setting *setting);

/* Appends the words that the setting takes, with spaces between. */
void value_choices(const Setting *setting, Text *text);

/* The value as the screen has it: "10 GBd". It reads back, but may lack some digits. */
Label value_shown(const Settings *settings, const Setting *setting);

/* The index of a setting that has choices. */
unsigned value_choice(const Settings *settings, const Setting *setting);

/* A number as it may be typed for this setting, whether in range or not. */
bool value_parse_number(const Setting *setting, const char *text, double *value);

/* The value after so many key presses up or down. It stops at the ends of the range. */
Label value_stepped(const Settings *settings, const Setting *setting, int steps);

/* The default settings. The caller releases the results of both these functions. */
const Settings *settings_defaults(void);

/* The defaults, but with the SETTING_LOCAL settings from `current`, which may be null. */
const Settings *settings_reset(const Settings *current);

/* Whether every setting is the same, apart from `ignored` (which may be null). */
bool settings_equal(const Settings *a, const Settings *b, const Setting *ignored);

/* The same for the settings that results depend on. */
bool settings_same_link(const Settings *a, const Settings *b, const Setting *ignored);

bool value_is_default(const Settings *settings, const Setting *setting);

/* Whether a preset, or a command line, needs it to give these settings again. */
bool value_is_saved(const Settings *settings, const Setting *setting);

#endif
