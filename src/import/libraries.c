#include "src/import/libraries.h"

#include "src/util/clock.h"
#include "src/util/files.h"
#include "src/util/memory.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

enum { SECONDS = 10 };

uint64_t little_endian(const char *bytes, size_t size) {
    uint64_t value = 0;
    while (size > 0)
        value = value << 8 | (unsigned char)bytes[--size];
    return value;
}

uint32_t uint32_at(const char *bytes, bool is_big_endian) {
    const char reversed[] = {bytes[3], bytes[2], bytes[1], bytes[0]};
    return (uint32_t)little_endian(is_big_endian ? reversed : bytes, 4);
}

/* The loader's message starts with the file that it missed, which may be one that the library needs
 * in turn. On macOS it starts with the call. */
static bool is_absent(const char *file, const char *error) {
    return (starts_with(error, label("%s:", file).text) || starts_with(error, "dlopen(")) &&
           contains(error, "no such file") && !contains(error, "library not loaded");
}

/* Returns the first function that the library lacks, or an empty name. */
static Label find_functions(void *library, const char *names, void (**functions)(void)) {
    Label words = label("%s", names);
    for (char *rest = words.text; *rest != '\0'; functions++) {
        const char *name = take_word(&rest);
        void *symbol = dlsym(library, name);
        if (symbol == NULL)
            return label("%s", name);
        memcpy(functions, &symbol, sizeof symbol);
    }
    return label("%s", "");
}

bool library_load(const char *const *files, const char *names, void (**functions)(void),
                  const char *package, Problem *problem) {
    Label fault = {""};
    for (; *files != NULL; files++) {
        void *library = dlopen(*files, RTLD_LAZY);
        const Label error =
            library != NULL ? find_functions(library, names, functions) : label("%s", dlerror());
        if (library != NULL && error.text[0] == '\0')
            return true;
        if (fault.text[0] == '\0' && library != NULL)
            fault = label("%s is there, but has no function %s", *files, error.text);
        else if (fault.text[0] == '\0' && !is_absent(*files, error.text))
            fault = label("%s is there, but cannot be loaded (%s)", *files, error.text);
    }
    return fault.text[0] != '\0' ? system_failure(problem, "%s", fault.text)
                                 : system_failure(problem, "reading it needs %s", package);
}

bool inflate_bytes(const char *bytes, size_t length, bool is_raw, size_t most, bool wants_part,
                   Text *output, Problem *problem) {
    static const char *const FILES[] = {"libz.so.1", "libz.1.dylib", NULL};
    union {
        void (*all[3])(void);
        struct {
            int (*start)(z_stream *, int, const char *, int);
            int (*run)(z_stream *, int);
            int (*end)(z_stream *);
        };
    } zlib = {{NULL}};
    z_stream stream = {.next_in = (const unsigned char *)bytes, .avail_in = (unsigned)length};
    if (!library_load(FILES, "inflateInit2_ inflate inflateEnd", zlib.all,
                      "zlib; install the package zlib1g", problem) ||
        zlib.start == NULL)
        return false;
    int code =
        zlib.start(&stream, is_raw ? -MAX_WBITS : MAX_WBITS, ZLIB_VERSION, (int)sizeof stream);
    while (code == Z_OK && stream.total_out <= most) {
        unsigned char chunk[1 << 14];
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        code = zlib.run(&stream, Z_NO_FLUSH);
        text_add_span(output, (const char *)chunk, sizeof chunk - stream.avail_out);
    }
    zlib.end(&stream);
    if (stream.total_out > most && !wants_part)
        return reject(problem, "unpacked, it is larger than it says, or than the limit of %d MB",
                      DATA_SIZE_LIMIT >> 20);
    return code == Z_STREAM_END || code == Z_OK ||
           reject(problem, "its compressed data are damaged or cut short");
}

uint32_t zip_checksum(const char *bytes, size_t length) {
    uint32_t table[256];
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1U ? 0xedb88320U : 0U);
    }
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < length; i++)
        sum = sum >> 8 ^ table[(sum ^ (unsigned char)bytes[i]) & 0xffU];
    return ~sum;
}

/* The list's arrays follow, each where its pointer here is not null. */
typedef struct {
    NumberList list; /* with no values if there is a problem */
    Problem problem;
} Reply;

/* The child must not touch the terminal, even if it crashes. */
static void restrict_child(void) {
    static const int CRASHES[] = {SIGSEGV, SIGBUS,  SIGFPE, SIGILL, SIGABRT,
                                  SIGALRM, SIGTERM, SIGHUP, SIGINT};
    for (size_t i = 0; i < COUNT_OF(CRASHES); i++)
        signal(CRASHES[i], SIG_DFL);
    const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int descriptor = 0; nowhere >= 0 && descriptor <= STDERR_FILENO; descriptor++)
        dup2(nowhere, descriptor);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    alarm(SECONDS + 1);
#if !defined(ISILAB_SANITIZED) /* the sanitizers map terabytes */
    setrlimit(RLIMIT_DATA, &(struct rlimit){(rlim_t)2 << 30, (rlim_t)2 << 30});
#endif
}

static void send_reply(int descriptor, const NumberList *list, const Problem *problem) {
    const Reply reply = {list != NULL ? *list : (NumberList){0}, *problem};
    const double *const parts[] = {reply.list.real, reply.list.imaginary, reply.list.axis};
    file_write_all(descriptor, (const char *)&reply, sizeof reply);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i] != NULL)
            file_write_all(descriptor, (const char *)parts[i], reply.list.count * sizeof(double));
}

static bool collect(int descriptor, Text *bytes) {
    const double deadline = clock_seconds() + SECONDS;
    while (clock_seconds() < deadline) {
        char chunk[1 << 16];
        if (poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, 100) <= 0)
            continue;
        const ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count == 0)
            return true;
        text_add_span(bytes, chunk, count > 0 ? (size_t)count : 0);
    }
    return false;
}

static NumberList *take_reply(const Text *bytes, Problem *problem) {
    Reply reply = {.list = {0}};
    if (bytes->length >= sizeof reply)
        memcpy(&reply, bytes->data, sizeof reply);
    double **const parts[] = {&reply.list.real, &reply.list.imaginary, &reply.list.axis};
    const size_t size = reply.list.count * sizeof(double);
    if (bytes->length != sizeof reply + size * (size_t)((*parts[0] != NULL) + (*parts[1] != NULL) +
                                                        (*parts[2] != NULL))) {
        reject(problem, "the file is damaged, or too large to unpack");
        return NULL;
    }
    if (size == 0) {
        *problem = reply.problem;
        return NULL;
    }
    const char *cursor = bytes->data + sizeof reply;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (*parts[i] != NULL) {
            *parts[i] = duplicate(cursor, 1, size);
            cursor += size;
        }
    NumberList *list = list_new(0, false);
    free(list->real);
    *list = reply.list;
    return list;
}

NumberList *read_isolated(NumberList *(*reader)(const void *request, Problem *problem),
                          const void *request, Problem *problem) {
    int ends[2];
    if (pipe(ends) != 0) {
        system_failure(problem, "cannot open a pipe: %s", strerror(errno));
        return NULL;
    }
    const pid_t child = fork();
    if (child == 0) {
        restrict_child();
        *problem = (Problem){.text = ""};
        send_reply(ends[1], reader(request, problem), problem);
        _exit(0);
    }
    close(ends[1]);
    Text bytes = {0};
    NumberList *list = NULL;
    if (child < 0)
        system_failure(problem, "cannot start a process: %s", strerror(errno));
    else if (collect(ends[0], &bytes))
        list = take_reply(&bytes, problem);
    else
        reject(problem, "the file is damaged, or takes more than %d s to read", SECONDS);
    if (child > 0) {
        kill(child, SIGKILL);
        waitpid(child, NULL, 0);
    }
    close(ends[0]);
    text_free(&bytes);
    return list;
}
