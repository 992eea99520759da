#include "src/formats/isolate.h"

#include "src/base/clock.h"
#include "src/base/memory.h"
#include "src/files/write.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS = 10 };

/* The list's arrays follow, each where its pointer here is not null. */
typedef struct {
    NumberList list; /* with no values if there is a problem */
    Problem problem;
} Reply;

/* It must not touch the terminal, even if it crashes. */
static void shut_in(void) {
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

NumberList *read_isolated(NumberList *(*reader)(const Document *document, Problem *problem),
                          const Document *document, Problem *problem) {
    int ends[2];
    if (pipe(ends) != 0) {
        system_failure(problem, "cannot open a pipe: %s", strerror(errno));
        return NULL;
    }
    const pid_t child = fork();
    if (child == 0) {
        shut_in();
        *problem = (Problem){.text = ""};
        send_reply(ends[1], reader(document, problem), problem);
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
