#include "src/files/write.h"

#include "src/base/memory.h"
#include "src/files/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

/* Returns 0 or an errno. */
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
        if (old != NULL)
            fchmod(descriptor, old->st_mode & 0777); /* some file systems have no modes */
        if (!file_write_all(descriptor, text_string(content), content->length) ||
            fsync(descriptor) != 0)
            error = errno;
        if (close(descriptor) != 0 && error == 0)
            error = errno;
        if (error == 0 && rename(text_string(&temporary), target) != 0)
            error = errno;
        if (error != 0)
            unlink(text_string(&temporary));
    }
    text_free(&temporary);
    return error;
}

bool file_write_atomic(const char *path, const Text *content, Problem *problem) {
    char *expanded = path_expand(path);
    char *resolved = realpath(expanded, NULL);
    const char *target = resolved != NULL ? resolved : expanded;
    struct stat old;
    const bool exists = stat(target, &old) == 0;
    const char *reason = NULL;
    if (exists && !S_ISREG(old.st_mode)) {
        reason = "it is not a regular file";
    } else if (exists && access(target, W_OK) != 0) {
        reason = strerror(errno);
    } else {
        const int error = replace(target, exists ? &old : NULL, content);
        reason = error != 0 ? strerror(error) : NULL;
    }
    free(resolved);
    free(expanded);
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
