/* Reading a user's text file, within limits. */
#ifndef ISILAB_SRC_UTIL_READ_H
#define ISILAB_SRC_UTIL_READ_H

#include "src/util/problem.h"

/* The second is for Touchstone files and arrays, also once they are unpacked. */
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

/* For messages. */
const char *file_name(const char *path);

#endif
