#include "src/util/write.h"

#include "src/util/memory.h"
#include "src/util/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
