/* Loads and runs the libraries that the readers of binary files use. zlib, matio and libsndfile are
 * loaded only when a file needs them, so the lab starts without them. Those that a damaged file
 * could crash or hang run in a process of their own. */
#ifndef ISILAB_SRC_IMPORT_LIBRARIES_H
#define ISILAB_SRC_IMPORT_LIBRARIES_H

#include "src/import/values.h"
#include "src/util/problem.h"

/* These read an unsigned number of up to 8 bytes, and one of 4 bytes in either order. */
uint64_t little_endian(const char *bytes, size_t size);
uint32_t uint32_at(const char *bytes, bool is_big_endian);

/* Loads the first of the files that it can, whose list ends with null, and finds each function.
 * `functions` has as many places as there are space-separated `names`. The problem advises
 * `package` only if none of the files is there. */
bool library_load(const char *const *files, const char *names, void (**functions)(void),
                  const char *package, Problem *problem);

/* Appends what the deflated bytes stand for. They have zlib's frame, or are raw as in a zip file.
 * It stops at `most` bytes, which fails unless the caller `wants_part`. */
bool inflate_bytes(const char *bytes, size_t length, bool is_raw, size_t most, bool wants_part,
                   Text *output, Problem *problem);

uint32_t zip_checksum(const char *bytes, size_t length);

/* Calls the reader in a child process, which has 10 seconds and 2 GB. Whatever it loads or
 * allocates ends with it. */
NumberList *read_isolated(NumberList *(*reader)(const void *request, Problem *problem),
                          const void *request, Problem *problem);

#endif
