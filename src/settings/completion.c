#include "src/settings/completion.h"

#include "src/util/files.h"
#include "src/util/memory.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_MATCHES = 2000 };

void completion_offer(Completion *completion, const char *candidate) {
    if (!starts_with(candidate, completion->word) || completion->count == MOST_MATCHES)
        return;
    for (size_t i = 0; i < completion->count; i++)
        if (strcmp(completion->matches[i], candidate) == 0)
            return;
    completion->matches = grow(completion->matches, completion->count, sizeof(char *));
    completion->matches[completion->count++] = copy_string(candidate);
}

void completion_offer_words(Completion *completion, const char *words) {
    char *copy = copy_string(words);
    for (char *rest = copy; *rest != '\0';)
        completion_offer(completion, take_word(&rest));
    free(copy);
}

static int is_entry(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

void completion_offer_paths(Completion *completion, const char *prefix) {
    if (!starts_with(completion->word, prefix))
        return;
    const char *typed = completion->word + strlen(prefix);
    const char *stem = path_base(typed);
    char *folder = copy_span(typed, (size_t)(stem - typed));
    char *expanded = path_expand(*folder != '\0' ? folder : "./");
    struct dirent **entries = NULL;
    const int count = scandir(expanded, &entries, is_entry, alphasort);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (starts_with(name, stem) && (*name != '.' || *stem == '.')) {
            Text path = {0};
            struct stat info;
            text_printf(&path, "%s%s", expanded, name);
            const bool is_folder = stat(text_string(&path), &info) == 0 && S_ISDIR(info.st_mode);
            text_truncate(&path, 0);
            text_printf(&path, "%s%s%s%s", prefix, folder, name, is_folder ? "/" : "");
            completion_offer(completion, text_string(&path));
            text_free(&path);
        }
        free(entries[i]);
    }
    free(entries);
    free(expanded);
    free(folder);
}

void completion_offer_library(Completion *completion, LibraryKind library) {
    Listing listing = library_list(library);
    for (size_t i = 0; i < listing.count; i++)
        completion_offer(completion, listing.items[i].name);
    listing_free(&listing);
    if (completion->count == 0)
        completion_offer_paths(completion, "");
}

Label completion_take_word(Completion *completion) {
    const char *start = skip_spaces(completion->before);
    const size_t length = strcspn(start, " \t\n");
    completion->before = skip_spaces(start + length);
    return label("%.*s", (int)length, start);
}

size_t completion_common_length(const Completion *completion) {
    if (completion->count == 0)
        return 0;
    const char *first = completion->matches[0];
    size_t length = strlen(first);
    for (size_t i = 1; i < completion->count; i++)
        while (strncmp(first, completion->matches[i], length) != 0)
            length--;
    while (length > 0 && (first[length] & 0xc0) == 0x80)
        length--;
    return length;
}

void completion_free(Completion *completion) {
    for (size_t i = 0; i < completion->count; i++)
        free(completion->matches[i]);
    free(completion->matches);
    *completion = (Completion){0};
}
