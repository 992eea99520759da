#include "src/util/memory.h"

#include "models/dsp/status.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

typedef union {
    struct {
        atomic_size_t references;
        void (*destructor)(void *object);
    };
    max_align_t alignment;
} SharedHeader;

void *allocate(size_t count, size_t size) {
    void *memory = NULL;
    for (unsigned attempt = 0; (memory = calloc(count > 0 ? count : 1, size)) == NULL; attempt++)
        out_of_memory_wait(attempt);
    return memory;
}

char *copy_string(const char *string) {
    return copy_span(string, strlen(string));
}

char *copy_span(const char *start, size_t length) {
    length = strnlen(start, length);
    return memcpy(allocate(length + 1, 1), start, length);
}

void *duplicate(const void *array, size_t count, size_t size) {
    void *copy = allocate(count, size);
    return array != NULL ? memcpy(copy, array, count * size) : copy;
}

void *resize(void *memory, size_t bytes) {
    void *resized = NULL;
    for (unsigned attempt = 0; (resized = realloc(memory, bytes > 0 ? bytes : 1)) == NULL;
         attempt++)
        out_of_memory_wait(attempt);
    return resized;
}

void *grow(void *array, size_t count, size_t size) {
    const int is_full = (count & (count - 1)) == 0;
    return is_full ? resize(array, (count > 0 ? 2 * count : 1) * size) : array;
}

void *shared_new(size_t size, void (*destructor)(void *object)) {
    SharedHeader *header = allocate(1, sizeof *header + size);
    atomic_init(&header->references, 1);
    header->destructor = destructor;
    return header + 1;
}

/* The count is bookkeeping outside the object, so it may change under a const pointer. */
static SharedHeader *header_of(const void *object) {
    const union {
        const void *fixed;
        SharedHeader *open;
    } pointer = {.fixed = object};
    return pointer.open - 1;
}

static void release_held(void *object) {
    const void *held = NULL;
    memcpy(&held, object, sizeof held);
    shared_release(held);
}

void *shared_new_holding(size_t size, const void *held) {
    shared_retain(held);
    return memcpy(shared_new(size, release_held), &held, sizeof held);
}

const void *shared_retain(const void *object) {
    if (object != NULL)
        atomic_fetch_add(&header_of(object)->references, 1);
    return object;
}

void shared_release(const void *object) {
    if (object == NULL)
        return;
    SharedHeader *header = header_of(object);
    if (atomic_fetch_sub(&header->references, 1) > 1)
        return;
    if (header->destructor != NULL)
        header->destructor(header + 1);
    free(header);
}

enum {
    RESERVE_BYTES = 4 << 20, /* held back for saving the settings, and never touched */
    STACK_BYTES = 1 << 20,   /* more than the main thread ever uses */
    SHUTDOWN_WAIT_MS = 5000  /* how long another thread waits for the main one to end the program */
};

static pthread_t main_thread;
static pid_t main_process;
static void *reserve;
static _Atomic(const Shutdown *) current_shutdown;
static atomic_bool has_run_out, is_saving;

static void write_error(const char *text) {
    const ssize_t written = write(STDERR_FILENO, text, strlen(text));
    (void)written; /* there is nowhere left to report a failure */
}

/* This allocates nothing, and runs no exit handlers, since other threads are still at work. */
static _Noreturn void explain_and_exit(const Shutdown *shutdown, bool is_saved) {
    static atomic_flag is_exiting = ATOMIC_FLAG_INIT;
    if (atomic_flag_test_and_set(&is_exiting))
        poll(NULL, 0, SHUTDOWN_WAIT_MS);
    if (shutdown != NULL)
        shutdown->restore_terminal();
    write_error(isatty(STDERR_FILENO) ? "\risilab: " : "isilab: "); /* over a line of progress */
    write_error(status_text(STATUS_NO_MEMORY));
    if (shutdown != NULL) {
        write_error(is_saved ? ". Your settings are kept"
                             : ". Your settings are kept, except perhaps the last change");
        write_error(": add smaller values to --resume, as in 'isilab --resume --block 4096'");
    }
    write_error("\n");
    _exit(EXIT_FAILURE);
}

void out_of_memory(void) {
    /* A child process that reads a file must leave the terminal and the settings to its parent. */
    const Shutdown *shutdown = getpid() == main_process ? atomic_load(&current_shutdown) : NULL;
    if (shutdown == NULL)
        explain_and_exit(NULL, false);
    atomic_store(&has_run_out, true);
    if (!pthread_equal(pthread_self(), main_thread)) {
        const ssize_t written = write(shutdown->wake_descriptor, "", 1);
        (void)written; /* if the pipe is full, the main thread is about to wake anyway */
        poll(NULL, 0, SHUTDOWN_WAIT_MS);
        explain_and_exit(atomic_load(&current_shutdown), false);
    }
    if (atomic_exchange(&is_saving, true)) /* saving has itself run out of memory */
        explain_and_exit(shutdown, false);
    free(reserve);
    reserve = NULL;
    explain_and_exit(shutdown, shutdown->save_settings(shutdown->context));
}

void out_of_memory_wait(unsigned attempt) {
    enum { MOST_ATTEMPTS = 100, PAUSE_MS = 5 };
    if (attempt >= MOST_ATTEMPTS || atomic_load(&current_shutdown) == NULL)
        out_of_memory();
    poll(NULL, 0, PAUSE_MS);
}

void out_of_memory_check(void) {
    if (atomic_load(&has_run_out))
        out_of_memory();
}

void out_of_memory_set_shutdown(const Shutdown *shutdown) {
    free(reserve);
    reserve = shutdown != NULL ? malloc(RESERVE_BYTES) : NULL;
    atomic_store(&current_shutdown, shutdown);
}

/* When an allocation fails, FFTW calls abort, and readline and curses call exit. None of them
 * offers a way to return an error, but malloc has left its reason in errno. */
static void catch_exit(void) {
    if (errno == ENOMEM && atomic_load(&current_shutdown) != NULL)
        out_of_memory();
}

/* This interrupts nothing, since the thread has raised the signal itself, so it may allocate. */
static void catch_abort(int number) {
    if (errno == ENOMEM)
        out_of_memory();
    raise(number);
}

/* A stack that cannot grow is a segmentation fault, so it is grown while there is room. */
__attribute__((noinline)) static void grow_stack(void) {
    volatile char room[STACK_BYTES];
    room[0] = 0;
    (void)room[0];
}

static rlim_t limit_on(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

void out_of_memory_prepare(void) {
    main_thread = pthread_self();
    main_process = getpid();
    struct sigaction once = {.sa_handler = catch_abort, .sa_flags = (int)SA_RESETHAND};
    sigemptyset(&once.sa_mask);
    sigaction(SIGABRT, &once, NULL);
    atexit(catch_exit);
    if (limit_on(RLIMIT_AS) == RLIM_INFINITY)
        return;
#if defined(__GLIBC__)
    /* Each thread's own heap would take 64 MB of the limited address space, used or not. */
    mallopt(M_ARENA_MAX, 1);
#endif
    void *volatile room = malloc(2 * (size_t)STACK_BYTES);
    if (room == NULL)
        out_of_memory();
    free(room);
    if (limit_on(RLIMIT_STACK) >= 2 * (rlim_t)STACK_BYTES)
        grow_stack();
}
