/* The "key = value" lines that presets and lessons are made of. */
#ifndef ISILAB_SRC_SETTINGS_ENTRIES_H
#define ISILAB_SRC_SETTINGS_ENTRIES_H

#include "src/util/problem.h"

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

#endif
