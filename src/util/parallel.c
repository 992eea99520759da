#if defined(__linux__)
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for the affinity. */
#define _GNU_SOURCE
#endif

#include "src/util/parallel.h"

#include <fftw3.h>
#include <gsl/gsl_errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

/* Each thread has a workspace, and more than this gain little on a frame of a few microseconds. */
enum { MOST_AUTOMATIC_THREADS = 32 };

typedef struct {
    ParallelBody body;
    void *context;
    size_t count;
    atomic_size_t next_index, next_thread;
    atomic_int status;
} Loop;

static void *run_iterations(void *context) {
    Loop *loop = context;
    const size_t thread = atomic_fetch_add(&loop->next_thread, 1);
    while (atomic_load(&loop->status) == STATUS_OK) {
        const size_t index = atomic_fetch_add(&loop->next_index, 1);
        if (index >= loop->count)
            break;
        const Status status = loop->body(loop->context, thread, index);
        if (status != STATUS_OK)
            atomic_store(&loop->status, (int)status);
    }
    return NULL;
}

Status parallel_for(size_t threads, size_t count, ParallelBody body, void *context) {
    Loop loop = {.body = body, .context = context, .count = count};
    pthread_t helpers[MAX_THREADS];
    size_t started = 0;
    /* If a thread cannot be had, the others do its share. */
    while (started + 1 < threads && started + 1 < count && started < MAX_THREADS &&
           pthread_create(&helpers[started], NULL, run_iterations, &loop) == 0)
        started++;
    run_iterations(&loop);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    return (Status)atomic_load(&loop.status);
}

static long usable_processors(void) {
#if defined(__linux__)
    cpu_set_t usable;
    if (sched_getaffinity(0, sizeof usable, &usable) == 0)
        return CPU_COUNT(&usable);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

size_t parallel_threads(uint64_t setting) {
    if (setting != THREADS_AUTO)
        return (size_t)setting;
    const long count = usable_processors();
    return count < 1 ? 1 : count < MOST_AUTOMATIC_THREADS ? (size_t)count : MOST_AUTOMATIC_THREADS;
}

void parallel_prepare_libraries(void) {
    gsl_set_error_handler_off();
    fftwf_make_planner_thread_safe();
}
