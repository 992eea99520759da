/* What the readers of binary files share. zlib and matio are loaded only when a file needs them, so
 * the lab starts without them. */
#ifndef ISILAB_SRC_FORMATS_UNPACK_H
#define ISILAB_SRC_FORMATS_UNPACK_H

#include "src/base/problem.h"

/* An unsigned number of up to 8 bytes. */
uint64_t little_endian(const char *bytes, size_t size);

/* Loads the first of the files that it can, whose list ends with null, and finds each function.
 * `functions` has as many places as there are space-separated `names`. */
bool library_load(const char *const *files, const char *names, void (**functions)(void),
                  const char *package, Problem *problem);

/* Appends what the deflated bytes stand for. They have zlib's frame, or are raw as in a zip file.
 * It stops at `most` bytes, which fails unless the caller `wants_part`. */
bool unpack(const char *bytes, size_t length, bool is_raw, size_t most, bool wants_part,
            Text *output, Problem *problem);

uint32_t zip_checksum(const char *bytes, size_t length);

#endif
