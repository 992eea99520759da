/* Finds the user's files, reads them within limits of size and time, and replaces them so that a
 * failure loses nothing. */
#ifndef ISILAB_SRC_UTIL_FILES_H
#define ISILAB_SRC_UTIL_FILES_H

#include "src/util/problem.h"

/* The caller frees every `char *` that these functions return. */

/* "~/x" with the home directory written out; any other path as it is. */
char *path_expand(const char *path);

/* The reverse, for messages. */
Label path_abbreviate(const char *path);

/* What follows the last slash. */
const char *path_base(const char *path);

/* $XDG_CONFIG_HOME/isilab/NAME and $XDG_STATE_HOME/isilab/NAME, with the usual defaults under the
 * home directory. Null if there is neither the variable nor a home. */
char *path_in_config(const char *name);
char *path_in_state(const char *name);

/* The most bytes in a text file, and in a Touchstone or array file, packed or unpacked. */
enum { TEXT_SIZE_LIMIT = 16 << 20, DATA_SIZE_LIMIT = 128 << 20 };

typedef enum {
    FILES_NONE,    /* the text comes from a preset, which may not name other files */
    FILES_REGULAR, /* the lab is running, and cannot wait on a pipe or give up its keyboard */
    FILES_STREAMS  /* also pipes, devices and "-" for standard input */
} FileAccess;

/* Appends the file, decoded as by decode_text. A leading "~/" is the home directory. The problem
 * starts with the path. */
bool file_read_text(const char *path, FileAccess access, Text *text, Problem *problem);

/* The same, and sets the warning if the file's encoding had to be guessed. */
bool file_read_with_warning(const char *path, FileAccess access, Text *text, Label *warning,
                            Problem *problem);

/* The same without decoding, up to DATA_SIZE_LIMIT. The problem does not name the file. */
bool file_read_bytes(const char *path, FileAccess access, Text *bytes, Problem *problem);

bool file_exists(const char *path);

/* What a message calls the file: its path, or "standard input" for "-". */
const char *file_name(const char *path);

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
