/* Replacing a file so that it is always either the old one or the whole new one. */
#ifndef ISILAB_SRC_UTIL_WRITE_H
#define ISILAB_SRC_UTIL_WRITE_H

#include "src/util/problem.h"

/* Writes beside the target, flushes to disk and renames. It follows symbolic links and keeps the
 * target's owner and permissions. On failure nothing has changed.
 *
 * A rename cannot keep another user's ownership, or a second hard link. Such a file is overwritten
 * in place, once a whole copy has been written. */
bool file_write_atomic(const char *path, const Text *content, Problem *problem);

/* Creates the directories above `path`. */
bool file_make_parents(const char *path, Problem *problem);

/* Writes everything, or returns false with errno set. */
bool file_write_all(int descriptor, const char *bytes, size_t length);

#endif
