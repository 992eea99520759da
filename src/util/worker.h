/* Runs one job at a time on a background thread. Its owner hands it an immutable input and gets
 * back immutable snapshots, all of them shared objects (see shared_new). Each submission starts a
 * new generation, which cancels the one before and hides all that it published. */
#ifndef ISILAB_SRC_UTIL_WORKER_H
#define ISILAB_SRC_UTIL_WORKER_H

#include "models/dsp/status.h"

/* The pipe through which workers and signal handlers wake a thread that sleeps in poll. */
typedef struct {
    int read_end, write_end; /* neither blocks */
} WakePipe;

bool wake_open(WakePipe *wake);
void wake_close(const WakePipe *wake);

/* Sleeps until woken, or for at most `seconds` if that is not negative, and empties the pipe. */
void wake_wait(const WakePipe *wake, double seconds);

typedef struct Worker Worker;
typedef struct Job Job;

typedef Status (*JobFunction)(Job *job, const void *input);

typedef struct {
    const void *snapshot; /* the newest of this generation, or null; the caller releases it */
    bool is_running;
    Status status; /* once it has ended */
} WorkerState;

/* The worker writes a byte to `wake_descriptor`, which must not block, when its state changes. */
Worker *worker_create(int wake_descriptor);
void worker_destroy(Worker *worker);

/* Takes over the caller's reference to the input. A null function only clears the worker. */
void worker_submit(Worker *worker, JobFunction function, const void *input);

/* Ends the job as cancelled, but keeps its last snapshot. */
void worker_stop(Worker *worker);

/* A paused job waits in job_wait_while_paused. */
void worker_pause(Worker *worker, bool paused);

WorkerState worker_state(Worker *worker);

/* The job itself calls the functions below. */

const StopFlag *job_stop_flag(Job *job);

/* Makes the snapshot the newest one, and takes over the reference to it. */
void job_publish(Job *job, const void *snapshot);

/* Whether it has been long enough since the last snapshot to be worth another. */
bool job_snapshot_is_due(Job *job);

/* Returns once the worker is not paused, or the job is cancelled. */
void job_wait_while_paused(Job *job);

/* What to tell the user when worker_create fails. */
extern const char WORKER_FAILURE[];

#endif
