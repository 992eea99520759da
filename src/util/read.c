#include "src/util/read.h"

#include "src/util/clock.h"
#include "src/util/decode.h"
#include "src/util/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
