/* Settings to and from the preset format, which isilab-preset(5) describes. */
#ifndef ISILAB_SRC_SETTINGS_PRESET_H
#define ISILAB_SRC_SETTINGS_PRESET_H

#include "src/settings/edit.h"
#include "src/settings/entries.h"

enum { PRESET_FORMAT = 1 };

/* Starts from the defaults. The caller releases the settings, which are null on failure. */
const Settings *preset_parse(const char *text, const char *name, Text *remarks, Problem *problem);

/* Applies one line of a preset or lesson. */
bool preset_apply_entry(Edit *edit, const Entry *entry, Problem *problem);

void preset_format(const Settings *settings, Text *text);

/* Loads by name or path, as library_read finds it. The machine's own settings carry over from
 * `current`, which may be null, unless the preset sets them. */
const Settings *preset_load(const char *name, const Settings *current, FileAccess access,
                            Text *remarks, Problem *problem);

/* For a list of presets: the title, or a summary of the settings, or what is wrong with it. */
Label preset_describe(const char *name);

/* Where the lab's settings are kept for --resume, for the caller to free. Null without a home. */
char *preset_resume_path(void);
const Settings *preset_resume(Problem *problem);

/* As preset_parse, but from `base` in place of the defaults. */
const Settings *preset_parse_over(const Settings *base, const char *text, const char *name,
                                  Text *remarks, Problem *problem);

#endif
