/* Reads and writes presets, whose format isilab-preset(5) describes. entries.c splits the text into
 * its "key = value" lines, which lessons are made of too. */
#ifndef ISILAB_SRC_SETTINGS_PRESET_H
#define ISILAB_SRC_SETTINGS_PRESET_H

#include "src/settings/edit.h"

typedef struct {
    char *key;
    char *value; /* a value that goes on over several lines keeps its line breaks */
    size_t line;
} Entry;

typedef struct {
    Entry *entries;
    size_t count;
} Entries;

/* Also checks the `format` line against the newest version that the caller reads, and leaves it
 * out. Free the entries whether it succeeds or not. */
bool entries_parse(const char *text, unsigned newest_format, Entries *entries, Problem *problem);
void entries_free(Entries *entries);

/* The value as free text, without its quotes or trailing comment. The caller frees it. */
char *entry_text(const Entry *entry);

/* Appends "key = text" so that entry_text gives the text back. */
void entry_write_text(Text *out, const char *key, const char *text);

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
