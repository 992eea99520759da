#include "ui/terminal/prompt.h"

#include "src/util/files.h"
#include "src/util/memory.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include <readline/history.h>

enum { KEPT_LINES = 1000, LONGEST_LINE = 1 << 16, LOCK_ATTEMPTS = 100 };

/* Stands in the file for a line break inside a pasted command. */
static const char INNER_BREAK = '\x1f';

/* Every line, each ended by a NUL. Readline gets copies, which it is free to edit. */
static Text lines;
static size_t newest; /* where the last one starts */

static void remember(const char *line) {
    newest = lines.length;
    text_add_span(&lines, line, strlen(line) + 1);
}

static void replace_all(char *string, char from, char to) {
    for (string = strchr(string, from); string != NULL; string = strchr(string + 1, from))
        *string = to;
}

/* A lab that was suspended with the lock must not hold up another for long. */
static int open_locked(bool creates) {
    char *path = path_in_state("history");
    Problem ignored;
    int descriptor = -1;
    if (path != NULL && (!creates || file_make_parents(path, &ignored)))
        descriptor =
            open(path, O_RDWR | O_APPEND | O_CLOEXEC | O_NONBLOCK | (creates ? O_CREAT : 0), 0600);
    for (int attempt = 0;
         descriptor >= 0 && attempt < LOCK_ATTEMPTS && flock(descriptor, LOCK_EX | LOCK_NB) != 0;
         attempt++)
        usleep(1000);
    free(path);
    return descriptor;
}

void history_load(void) {
    const int descriptor = open_locked(false);
    if (descriptor < 0)
        return;
    Text text = {0};
    char chunk[4096];
    for (ssize_t count = 0;
         text.length < TEXT_SIZE_LIMIT && (count = read(descriptor, chunk, sizeof chunk)) > 0;)
        text_add_span(&text, chunk, (size_t)count);

    size_t start = text.length;
    for (size_t kept = 0; start > 0 && (text.data[start - 1] != '\n' || kept++ < KEPT_LINES);)
        start--;
    if (start > text.length / 2 && ftruncate(descriptor, 0) == 0)
        file_write_all(descriptor, text.data + start, text.length - start);
    close(descriptor);

    for (char *rest = text.length > 0 ? text.data + start : NULL; rest != NULL;) {
        char *line = strsep(&rest, "\n");
        replace_all(line, INNER_BREAK, '\n');
        if (*line != '\0')
            remember(line);
    }
    text_free(&text);
}

void history_copy_to_readline(void) {
    clear_history();
    for (size_t at = 0; at < lines.length; at += strlen(lines.data + at) + 1)
        add_history(lines.data + at);
}

void history_drop_undo_lists(void) {
    for (HIST_ENTRY **entry = history_list(); entry != NULL && *entry != NULL; entry++)
        (*entry)->data = NULL;
}

void history_record(const char *line) {
    if (*skip_spaces(line) == '\0' || strlen(line) > LONGEST_LINE ||
        (lines.length > 0 && strcmp(lines.data + newest, line) == 0))
        return;
    remember(line);
    const int descriptor = open_locked(true);
    if (descriptor < 0)
        return;
    Text entry = {0};
    text_add(&entry, line);
    replace_all(entry.data, '\n', INNER_BREAK);
    text_add(&entry, "\n");
    file_write_all(descriptor, entry.data, entry.length);
    close(descriptor);
    text_free(&entry);
}
