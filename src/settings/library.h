/* Finds presets and lessons by name: first among the user's own files, then among those that are
 * compiled in. */
#ifndef ISILAB_SRC_SETTINGS_LIBRARY_H
#define ISILAB_SRC_SETTINGS_LIBRARY_H

#include "src/util/files.h"
#include "src/util/problem.h"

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

#endif
