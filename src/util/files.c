#include "src/util/files.h"

#include "src/util/clock.h"
#include "src/util/decode.h"
#include "src/util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *absolute_from_environment(const char *variable) {
    const char *value = getenv(variable);
    return value != NULL && value[0] == '/' ? value : NULL;
}

char *path_expand(const char *path) {
    const char *home = absolute_from_environment("HOME");
    Text expanded = {0};
    if (home != NULL && starts_with(path, "~/"))
        text_printf(&expanded, "%s%s", home, path + 1);
    else
        text_add(&expanded, path);
    return text_take(&expanded);
}

Label path_abbreviate(const char *path) {
    enum { LONGEST_SHOWN_PATH = 200 };
    const char *home = absolute_from_environment("HOME");
    if (home != NULL && starts_with(path, home) && path[strlen(home)] == '/')
        return label("~%s", shortened(path + strlen(home), LONGEST_SHOWN_PATH).text);
    return shortened(path, LONGEST_SHOWN_PATH);
}

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

/* A home that does not exist is not ours to create. */
static char *path_in(const char *variable, const char *under_home, const char *name) {
    const char *base = absolute_from_environment(variable);
    const char *home = absolute_from_environment("HOME");
    Text path = {0};
    if (base != NULL)
        text_printf(&path, "%s/isilab/%s", base, name);
    else if (home != NULL && access(home, F_OK) == 0)
        text_printf(&path, "%s/%s/isilab/%s", home, under_home, name);
    return path.data;
}

char *path_in_config(const char *name) {
    return path_in("XDG_CONFIG_HOME", ".config", name);
}

char *path_in_state(const char *name) {
    return path_in("XDG_STATE_HOME", ".local/state", name);
}

/* A producer may take its time to start, but once it writes it has this long to finish. */
enum { STREAM_SECONDS = 3 };

static bool reject_size(size_t limit, Problem *problem) {
    return reject(problem, "larger than the limit of %zu MB", limit >> 20);
}

static bool read_all(int descriptor, bool timed, bool wait_first, size_t limit, Text *bytes,
                     Problem *problem) {
    double deadline = 0.0;
    for (bool wait = wait_first;; wait = true) {
        struct pollfd input = {.fd = descriptor, .events = POLLIN};
        const double left = deadline - clock_seconds();
        const bool limited = timed && bytes->length > 0;
        if (limited && left <= 0.0)
            return reject(problem, "the stream did not end within %d s; save it to a file first",
                          STREAM_SECONDS);
        if (wait && poll(&input, 1, limited ? (int)(1e3 * left) + 1 : -1) <= 0)
            continue;

        char chunk[1 << 16];
        const ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count == 0)
            return true;
        if (count < 0 && errno != EAGAIN && errno != EINTR)
            return system_failure(problem, "%s", strerror(errno));
        if (bytes->length == 0)
            deadline = clock_seconds() + STREAM_SECONDS;
        if (count > 0)
            text_add_span(bytes, chunk, (size_t)count);
        if (bytes->length > limit)
            return reject_size(limit, problem);
    }
}

static bool read_descriptor(int descriptor, FileAccess access, size_t limit, Text *bytes,
                            Problem *problem) {
    struct stat info;
    if (descriptor < 0 || fstat(descriptor, &info) != 0)
        return reject(problem, "%s", strerror(errno));
    if (S_ISDIR(info.st_mode))
        return reject(problem, "a directory, not a file");
    if (!S_ISREG(info.st_mode) && access != FILES_STREAMS)
        return reject(problem, "a stream or device, not a regular file");
    if (info.st_size > (off_t)limit)
        return reject_size(limit, problem);

    /* Reading before waiting finds a named pipe that has no writer. */
    const bool timed = !S_ISREG(info.st_mode) && !isatty(descriptor);
    return read_all(descriptor, timed, descriptor == STDIN_FILENO, limit, bytes, problem);
}

static bool read_path(const char *path, FileAccess access, size_t limit, Text *bytes,
                      Problem *problem) {
    if (access == FILES_NONE)
        return reject(problem, "a preset holds its values itself and cannot name a file");
    if (strcmp(path, "-") == 0)
        return access == FILES_STREAMS
                   ? read_descriptor(STDIN_FILENO, access, limit, bytes, problem)
                   : reject(problem, "that is the keyboard here; name a file");
    char *expanded = path_expand(path);
    const int descriptor = open(expanded, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    const bool good = read_descriptor(descriptor, access, limit, bytes, problem);
    if (descriptor >= 0)
        close(descriptor);
    free(expanded);
    return good;
}

bool file_read_bytes(const char *path, FileAccess access, Text *bytes, Problem *problem) {
    return read_path(path, access, DATA_SIZE_LIMIT, bytes, problem);
}

bool file_read_text(const char *path, FileAccess access, Text *text, Problem *problem) {
    return file_read_with_warning(path, access, text, &(Label){""}, problem);
}

bool file_read_with_warning(const char *path, FileAccess access, Text *text, Label *warning,
                            Problem *problem) {
    Text bytes = {0};
    const bool good =
        read_path(path, access, TEXT_SIZE_LIMIT, &bytes, problem) &&
        decode_with_warning(text_string(&bytes), bytes.length, text, warning, problem);
    text_free(&bytes);
    return good || locate(problem, "%s", file_name(path));
}

const char *file_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool file_exists(const char *path) {
    char *expanded = path_expand(path);
    const bool exists = access(expanded, F_OK) == 0;
    free(expanded);
    return exists;
}

enum { MOST_LINKS = 40 };

bool file_write_all(int descriptor, const char *bytes, size_t length) {
    while (length > 0) {
        const ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return false;
        bytes += written;
        length -= (size_t)written;
    }
    return true;
}

/* These return 0 or an errno. This one also closes the file. */
static int fill(int descriptor, const Text *content) {
    const bool is_written =
        descriptor >= 0 && file_write_all(descriptor, text_string(content), content->length) &&
        ftruncate(descriptor, (off_t)content->length) == 0 && fsync(descriptor) == 0;
    const int error = is_written ? 0 : errno;
    return descriptor >= 0 && close(descriptor) != 0 && error == 0 ? errno : error;
}

/* Until its folder is on disk, a power cut can undo a rename. Some file systems cannot do this. */
static void sync_folder(const char *path) {
    char *folder = copy_span(path, (size_t)(path_base(path) - path));
    const int descriptor = open(*folder != '\0' ? folder : ".", O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    free(folder);
}

/* Whether the new file could be made to pass for the old one. */
static bool take_over(int descriptor, const struct stat *old) {
    struct stat fresh;
    const bool has_owner = (fstat(descriptor, &fresh) == 0 && fresh.st_uid == old->st_uid &&
                            fresh.st_gid == old->st_gid) ||
                           fchown(descriptor, old->st_uid, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & 0777); /* some file systems have no modes */
    return has_owner && old->st_nlink <= 1;
}

static int replace(const char *target, const struct stat *old, const Text *content) {
    Text temporary = {0};
    int descriptor = -1;
    int error = EEXIST;
    for (unsigned attempt = 0; error == EEXIST && attempt < 100; attempt++) {
        text_truncate(&temporary, 0);
        text_printf(&temporary, "%.*s.isilab-%ld-%u", (int)(path_base(target) - target), target,
                    (long)getpid(), attempt);
        descriptor = open(text_string(&temporary), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        error = descriptor < 0 ? errno : 0;
    }
    if (descriptor >= 0) {
        const bool renames = old == NULL || take_over(descriptor, old);
        error = fill(descriptor, content);
        if (error == 0 && renames && rename(text_string(&temporary), target) != 0)
            error = errno;
        if (error != 0 || !renames)
            unlink(text_string(&temporary));
        /* The copy has shown that there is room. */
        if (error == 0 && !renames)
            error = fill(open(target, O_WRONLY | O_CLOEXEC), content);
        if (error == 0)
            sync_folder(target);
    }
    text_free(&temporary);
    return error;
}

/* Where the links lead, even if nothing is there yet. Null if they go round. Takes over `path`. */
static char *follow_links(char *path) {
    for (int depth = 0; depth < MOST_LINKS; depth++) {
        char destination[PATH_MAX];
        const ssize_t length = readlink(path, destination, sizeof destination);
        if (length <= 0)
            return path;
        Text next = {0};
        text_add_span(&next, path, *destination == '/' ? 0 : (size_t)(path_base(path) - path));
        text_add_span(&next, destination, (size_t)length);
        free(path);
        path = text_take(&next);
    }
    free(path);
    return NULL;
}

bool file_write_atomic(const char *path, const Text *content, Problem *problem) {
    char *expanded = path_expand(path);
    struct stat old;
    const bool exists = stat(expanded, &old) == 0;
    char *target = follow_links(expanded);
    const char *reason = NULL;
    if (target == NULL) {
        reason = strerror(ELOOP);
    } else if (exists && !S_ISREG(old.st_mode)) {
        reason = "it is not a regular file";
    } else if (exists && access(target, W_OK) != 0) {
        reason = strerror(errno);
    } else {
        const int error = replace(target, exists ? &old : NULL, content);
        reason = error != 0 ? strerror(error) : NULL;
    }
    free(target);
    return reason == NULL ||
           system_failure(problem, "cannot write %s: %s", path_abbreviate(path).text, reason);
}

bool file_make_parents(const char *path, Problem *problem) {
    char *partial = copy_string(path);
    bool good = true;
    for (char *slash = strchr(partial + 1, '/'); slash && good; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (access(partial, F_OK) != 0 && mkdir(partial, 0700) != 0 && errno != EEXIST) {
            const char *reason = strerror(errno);
            good = system_failure(problem, "cannot create %s: %s", path_abbreviate(partial).text,
                                  reason);
        }
        *slash = '/';
    }
    free(partial);
    return good;
}
