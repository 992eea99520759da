#include "src/session/autosave.h"

#include "src/settings/defaults.h"
#include "src/settings/preset.h"
#include "src/util/clock.h"
#include "src/util/memory.h"
#include "src/util/worker.h"
#include "src/util/write.h"

#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Between writes, so that a held key does not flush the disk at every step. */
static const double INTERVAL_S = 0.4;

struct Keeper {
    Worker *worker;
    const Settings *noted;
    bool is_finished;  /* the last write has begun */
    double written_at; /* the worker's own */

    atomic_bool is_taken; /* by the thread that is writing, which then owns all below */
    char *path;
    Text earlier; /* what another lab had kept */
    bool has_written;
};

/* A shared object. */
typedef struct {
    Keeper *keeper;
    const Settings *settings;
} Request;

/* A lab on the defaults has nothing worth more than what was kept before it. */
static bool keep(Keeper *keeper, const Settings *settings, Problem *problem) {
    if (keeper->path == NULL)
        return system_failure(problem, "there is no home directory to keep the settings in");
    if (!keeper->has_written) {
        text_truncate(&keeper->earlier, 0);
        file_read_text(keeper->path, FILES_REGULAR, &keeper->earlier, &(Problem){.text = ""});
    }
    const Settings *defaults = settings_fresh(settings);
    const bool restores = keeper->earlier.length > 0 && settings_equal(settings, defaults, NULL);
    shared_release(defaults);
    if (restores && !keeper->has_written)
        return true;

    Text text = {0};
    if (!restores)
        preset_format(settings, &text);
    const bool good = file_make_parents(keeper->path, problem) &&
                      file_write_atomic(keeper->path, restores ? &keeper->earlier : &text, problem);
    text_free(&text);
    keeper->has_written = good ? !restores : keeper->has_written;
    return good;
}

/* A failure is reported once, when the lab ends. */
static Status keep_soon(Job *job, const void *input) {
    const Request *request = input;
    Keeper *keeper = request->keeper;
    while (clock_seconds() < keeper->written_at + INTERVAL_S) {
        if (stop_requested(job_stop_flag(job)))
            return STATUS_CANCELLED;
        poll(NULL, 0, 10);
    }
    if (atomic_exchange(&keeper->is_taken, true))
        return STATUS_CANCELLED;
    keep(keeper, request->settings, &(Problem){.text = ""});
    keeper->written_at = clock_seconds();
    atomic_store(&keeper->is_taken, false);
    return STATUS_OK;
}

static void finish_request(void *object) {
    shared_release(((Request *)object)->settings);
}

Keeper *keeper_open(int wake_descriptor) {
    Keeper *keeper = allocate(1, sizeof *keeper);
    keeper->path = preset_resume_path();
    keeper->worker = worker_create(wake_descriptor);
    return keeper;
}

void keeper_note(Keeper *keeper, const Settings *settings) {
    if (settings == keeper->noted || keeper->worker == NULL)
        return;
    shared_release(keeper->noted);
    keeper->noted = shared_retain(settings);
    Request *request = shared_new(sizeof *request, finish_request);
    *request = (Request){keeper, shared_retain(settings)};
    worker_submit(keeper->worker, keep_soon, request);
}

bool keeper_write_now(Keeper *keeper, const Settings *settings, Problem *problem) {
    while (atomic_exchange(&keeper->is_taken, true)) {
        if (keeper->is_finished)
            return system_failure(problem, "the last write did not finish");
        poll(NULL, 0, 1);
    }
    keeper->is_finished = true;
    return keep(keeper, settings, problem);
}

void keeper_close(Keeper *keeper) {
    worker_destroy(keeper->worker);
    shared_release(keeper->noted);
    text_free(&keeper->earlier);
    free(keeper->path);
    free(keeper);
}
