/* Reads and writes presets, whose format isilab-preset(5) describes. entries.c splits the text into
 * its "key = value" lines, which lessons are made of too. */
#ifndef ISILAB_SRC_SETTINGS_PRESET_H
#define ISILAB_SRC_SETTINGS_PRESET_H

#include "src/settings/edit.h"
#include "src/util/files.h"
#include "src/util/problem.h"

/* ---- The library of presets and lessons ---- */

/* Finds presets and lessons by name: first among the user's own files, then among those that are
 * compiled in. */

typedef enum { LIBRARY_PRESETS, LIBRARY_LESSONS } LibraryKind;

/* A file of presets/, as src/packaging/embed.sh writes it. The list ends with a null name. */
typedef struct {
    const char *file_name;
    const unsigned char *text;
} ShippedFile;

extern const ShippedFile SHIPPED_FILES[];

/* A name with a slash or the library's extension is a path. So is one that names nothing in the
 * library but does name a file. *place says where the text came from, for messages, and *warning is
 * empty unless its encoding had to be guessed. */
bool library_read(LibraryKind library, const char *name, FileAccess access, Text *text,
                  Label *place, Label *warning, Problem *problem);

/* The printable name of what `name` refers to, without folder or extension. */
Label library_name(LibraryKind library, const char *name);

/* Where to save `name`, making the user's folder if need be. The caller frees it. */
char *library_save_path(LibraryKind library, const char *name, Problem *problem);

/* What a list shows for an item that does not load. */
Label library_describe_failure(const Problem *problem);

/* The text that is compiled in under that name, or null. */
const char *library_shipped(LibraryKind library, const char *name);

typedef struct {
    char *name;
    bool is_own; /* the user's, which hides a shipped one of that name */
} LibraryItem;

typedef struct {
    LibraryItem *items; /* the user's first, each group sorted by name */
    size_t count;
} Listing;

Listing library_list(LibraryKind library);
void listing_free(Listing *listing);

/* ---- Reading and writing ---- */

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
