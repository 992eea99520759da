/* Reading a user's text file, within limits. */
#ifndef ISILAB_SRC_FILES_READ_H
#define ISILAB_SRC_FILES_READ_H

#include "src/base/problem.h"

enum { FILE_SIZE_LIMIT = 16 << 20 };

typedef enum {
    FILES_NONE,    /* the text comes from a preset, which may not name other files */
    FILES_REGULAR, /* the lab is running, and cannot wait on a pipe or give up its keyboard */
    FILES_STREAMS  /* also pipes, devices and "-" for standard input */
} FileAccess;

/* Appends the file, decoded as by decode_text. A leading "~/" is the home directory. The problem
 * starts with the path. */
bool file_read_text(const char *path, FileAccess access, Text *text, Problem *problem);

bool file_exists(const char *path);

#endif
