#include "src/util/worker.h"

#include "src/util/clock.h"
#include "src/util/memory.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

bool wake_open(WakePipe *wake) {
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    for (size_t i = 0; i < 2; i++) {
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    }
    *wake = (WakePipe){ends[0], ends[1]};
    return true;
}

void wake_close(const WakePipe *wake) {
    close(wake->read_end);
    close(wake->write_end);
}

void wake_wait(const WakePipe *wake, double seconds) {
    struct pollfd pipe_end = {.fd = wake->read_end, .events = POLLIN};
    char bytes[256];
    poll(&pipe_end, 1, seconds < 0.0 ? -1 : (int)ceil(1e3 * seconds));
    while (read(wake->read_end, bytes, sizeof bytes) == (ssize_t)sizeof bytes) {
    }
}

const char WORKER_FAILURE[] =
    "cannot start a thread: out of memory, or at the limit on processes or open files";

static const double PUBLISH_INTERVAL_S = 0.1;

struct Worker {
    pthread_t thread;
    int wake_descriptor;
    atomic_uint_fast64_t generation; /* changes under the lock; jobs poll it without */
    atomic_bool is_paused;

    pthread_mutex_t lock; /* guards all below */
    pthread_cond_t changed;
    JobFunction waiting;
    const void *input;
    WorkerState state;
    bool is_closing;
};

struct Job {
    Worker *worker;
    uint_fast64_t generation;
    StopFlag stop;
    double published_at;
};

static bool is_superseded(void *context) {
    const Job *job = context;
    return atomic_load(&job->worker->generation) != job->generation;
}

static void wake_owner(const Worker *worker) {
    /* If the pipe is full, the owner is about to wake anyway. */
    const ssize_t written = write(worker->wake_descriptor, "", 1);
    (void)written;
}

static void *serve(void *context) {
    Worker *worker = context;
    pthread_mutex_lock(&worker->lock);
    while (!worker->is_closing) {
        if (worker->waiting == NULL) {
            pthread_cond_wait(&worker->changed, &worker->lock);
            continue;
        }
        const JobFunction function = worker->waiting;
        const void *input = worker->input;
        Job job = {.worker = worker, .generation = atomic_load(&worker->generation)};
        job.stop = (StopFlag){is_superseded, &job};
        worker->waiting = NULL;
        worker->input = NULL;

        pthread_mutex_unlock(&worker->lock);
        const Status status = function(&job, input);
        shared_release(input);
        pthread_mutex_lock(&worker->lock);

        if (!is_superseded(&job)) {
            worker->state.is_running = false;
            worker->state.status = status;
            wake_owner(worker);
        }
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

Worker *worker_create(int wake_descriptor) {
    Worker *worker = allocate(1, sizeof *worker);
    worker->wake_descriptor = wake_descriptor;
    pthread_mutex_init(&worker->lock, NULL);
    pthread_cond_init(&worker->changed, NULL);

    /* Signals are the owner's business; the thread inherits this mask. */
    sigset_t all;
    sigset_t previous;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    const int error = pthread_create(&worker->thread, NULL, serve, worker);
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    if (error == 0)
        return worker;
    free(worker);
    return NULL;
}

/* Called with the lock held, which it releases. */
static void start_generation(Worker *worker, JobFunction function, const void *input) {
    shared_release(worker->input);
    worker->waiting = function;
    worker->input = input;
    worker->state.is_running = function != NULL;
    atomic_fetch_add(&worker->generation, 1);
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}

void worker_destroy(Worker *worker) {
    if (worker == NULL)
        return;
    pthread_mutex_lock(&worker->lock);
    worker->is_closing = true;
    start_generation(worker, NULL, NULL);
    pthread_join(worker->thread, NULL);
    shared_release(worker->state.snapshot);
    pthread_cond_destroy(&worker->changed);
    pthread_mutex_destroy(&worker->lock);
    free(worker);
}

void worker_submit(Worker *worker, JobFunction function, const void *input) {
    pthread_mutex_lock(&worker->lock);
    shared_release(worker->state.snapshot);
    worker->state = (WorkerState){.status = STATUS_OK};
    start_generation(worker, function, input);
}

void worker_stop(Worker *worker) {
    pthread_mutex_lock(&worker->lock);
    if (worker->state.is_running)
        worker->state.status = STATUS_CANCELLED;
    start_generation(worker, NULL, NULL);
}

void worker_pause(Worker *worker, bool paused) {
    pthread_mutex_lock(&worker->lock);
    atomic_store(&worker->is_paused, paused);
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}

WorkerState worker_state(Worker *worker) {
    pthread_mutex_lock(&worker->lock);
    const WorkerState state = worker->state;
    shared_retain(state.snapshot);
    pthread_mutex_unlock(&worker->lock);
    return state;
}

const StopFlag *job_stop_flag(Job *job) {
    return &job->stop;
}

void job_publish(Job *job, const void *snapshot) {
    Worker *worker = job->worker;
    const void *discarded = snapshot;
    pthread_mutex_lock(&worker->lock);
    if (!is_superseded(job)) {
        discarded = worker->state.snapshot;
        worker->state.snapshot = snapshot;
        wake_owner(worker);
    }
    pthread_mutex_unlock(&worker->lock);
    shared_release(discarded);
    job->published_at = clock_seconds();
}

bool job_snapshot_is_due(Job *job) {
    /* What a job has when it pauses should be on the screen while it waits. */
    return atomic_load(&job->worker->is_paused) ||
           clock_seconds() - job->published_at >= PUBLISH_INTERVAL_S;
}

void job_wait_while_paused(Job *job) {
    Worker *worker = job->worker;
    pthread_mutex_lock(&worker->lock);
    while (atomic_load(&worker->is_paused) && !is_superseded(job))
        pthread_cond_wait(&worker->changed, &worker->lock);
    pthread_mutex_unlock(&worker->lock);
}
