#include "src/settings/library.h"

#include "src/util/files.h"
#include "src/util/memory.h"
#include "src/util/utf8.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 200 };

static const struct {
    const char *noun, *folder, *extension, *hint;
} LIBRARIES[] = {[LIBRARY_PRESETS] = {"preset", "presets", ".preset", "'presets' lists them"},
                 [LIBRARY_LESSONS] = {"lesson", "lessons", ".lesson", "'lesson' lists them"}};

static bool is_path(LibraryKind library, const char *name) {
    return strchr(name, '/') != NULL || ends_with(name, LIBRARIES[library].extension);
}

static char *own_path(LibraryKind library, const char *name) {
    return path_in_config(label("%s/%.*s%s", LIBRARIES[library].folder, LONGEST_NAME, name,
                                LIBRARIES[library].extension)
                              .text);
}

static const ShippedFile *find_shipped(LibraryKind library, const char *name) {
    const Label file_name = label("%s%s", name, LIBRARIES[library].extension);
    for (const ShippedFile *file = SHIPPED_FILES; file->file_name != NULL; file++)
        if (strcmp(file->file_name, file_name.text) == 0)
            return file;
    return NULL;
}

const char *library_shipped(LibraryKind library, const char *name) {
    const ShippedFile *file = find_shipped(library, name);
    return file != NULL ? (const char *)file->text : NULL;
}

Label library_describe_failure(const Problem *problem) {
    const char *cause = strstr(problem->text, ": ");
    return label("cannot be loaded%s", cause != NULL ? cause : "");
}

static Label stem_of(LibraryKind library, const char *file_name) {
    const char *extension = LIBRARIES[library].extension;
    const size_t cut = ends_with(file_name, extension) ? strlen(extension) : 0;
    return label("%.*s", (int)(strlen(file_name) - cut), file_name);
}

Label library_name(LibraryKind library, const char *name) {
    Label stem = stem_of(library, path_base(name));
    utf8_sanitise(stem.text);
    return stem;
}

static bool reject_missing(LibraryKind library, const char *name, Problem *problem) {
    Listing listing = library_list(library);
    Text names = {0};
    for (size_t i = 0; i < listing.count; i++)
        text_join(&names, " ", listing.items[i].name);
    reject_unknown(problem, LIBRARIES[library].noun, name, text_string(&names),
                   LIBRARIES[library].hint);
    text_free(&names);
    listing_free(&listing);
    return false;
}

bool library_read(LibraryKind library, const char *name, FileAccess access, Text *text,
                  Label *place, Label *warning, Problem *problem) {
    *place = label("%s", name);
    *warning = label("%s", "");
    if (is_path(library, name))
        return file_read_with_warning(name, access, text, warning, problem);
    char *path = own_path(library, name);
    const ShippedFile *shipped = find_shipped(library, name);
    bool good = true;
    if (path != NULL && file_exists(path)) {
        *place = path_abbreviate(path);
        good = file_read_with_warning(path, FILES_REGULAR, text, warning, problem);
    } else if (shipped != NULL) {
        text_add(text, (const char *)shipped->text);
    } else {
        good = file_exists(name) ? file_read_with_warning(name, access, text, warning, problem)
                                 : reject_missing(library, name, problem);
    }
    free(path);
    return good;
}

char *library_save_path(LibraryKind library, const char *name, Problem *problem) {
    Label printable = label("%s", name);
    utf8_sanitise(printable.text);
    if (is_path(library, name))
        return path_expand(name);
    if (strlen(name) > LONGEST_NAME || strcmp(printable.text, name) != 0 ||
        is_one_of(*name, ".-")) {
        reject(problem, "%s will not do as a name; use letters, digits and hyphens",
               quoted(name).text);
        return NULL;
    }
    char *path = own_path(library, name);
    if (path == NULL)
        system_failure(problem, "there is no home directory; give a path such as ./%s%s", name,
                       LIBRARIES[library].extension);
    else if (file_make_parents(path, problem))
        return path;
    free(path);
    return NULL;
}

static void add_item(Listing *listing, LibraryKind library, const char *file_name, bool is_own) {
    if (*file_name == '.' || !ends_with(file_name, LIBRARIES[library].extension))
        return;
    const Label name = stem_of(library, file_name);
    for (size_t i = 0; !is_own && i < listing->count; i++)
        if (strcmp(listing->items[i].name, name.text) == 0)
            return;
    listing->items = grow(listing->items, listing->count, sizeof(LibraryItem));
    listing->items[listing->count++] = (LibraryItem){copy_string(name.text), is_own};
}

static int compare_items(const void *a, const void *b) {
    const LibraryItem *left = a;
    const LibraryItem *right = b;
    return left->is_own != right->is_own ? right->is_own - left->is_own
                                         : strcmp(left->name, right->name);
}

Listing library_list(LibraryKind library) {
    Listing listing = {0};
    char *path = path_in_config(LIBRARIES[library].folder);
    DIR *folder = path != NULL ? opendir(path) : NULL;
    if (folder != NULL) {
        for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder))
            add_item(&listing, library, entry->d_name, true);
        closedir(folder);
    }
    free(path);
    for (const ShippedFile *file = SHIPPED_FILES; file->file_name != NULL; file++)
        add_item(&listing, library, file->file_name, false);
    if (listing.count > 1)
        qsort(listing.items, listing.count, sizeof(LibraryItem), compare_items);
    return listing;
}

void listing_free(Listing *listing) {
    for (size_t i = 0; i < listing->count; i++)
        free(listing->items[i].name);
    free(listing->items);
    *listing = (Listing){0};
}
