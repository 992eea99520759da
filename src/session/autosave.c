#include "src/session/autosave.h"

#include "src/settings/preset.h"
#include "src/settings/value.h"
#include "src/util/clock.h"
#include "src/util/files.h"
#include "src/util/memory.h"
#include "src/util/worker.h"

#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Between writes, so that a held key does not flush the disk at every step. */
static const double INTERVAL_S = 0.4;

struct Autosave {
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
    Autosave *autosave;
    const Settings *settings;
} Request;

/* A lab on the defaults has nothing worth more than what was kept before it. */
static bool save(Autosave *autosave, const Settings *settings, Problem *problem) {
    if (autosave->path == NULL)
        return system_failure(problem, "there is no home directory to keep the settings in");
    if (!autosave->has_written) {
        text_truncate(&autosave->earlier, 0);
        file_read_text(autosave->path, FILES_REGULAR, &autosave->earlier, &(Problem){.text = ""});
    }
    const Settings *defaults = settings_reset(settings);
    const bool restores = autosave->earlier.length > 0 && settings_equal(settings, defaults, NULL);
    shared_release(defaults);
    if (restores && !autosave->has_written)
        return true;

    Text text = {0};
    if (!restores)
        preset_format(settings, &text);
    const bool good =
        file_make_parents(autosave->path, problem) &&
        file_write_atomic(autosave->path, restores ? &autosave->earlier : &text, problem);
    text_free(&text);
    autosave->has_written = good ? !restores : autosave->has_written;
    return good;
}

/* A failure is reported once, when the lab ends. */
static Status save_after_interval(Job *job, const void *input) {
    const Request *request = input;
    Autosave *autosave = request->autosave;
    while (clock_seconds() < autosave->written_at + INTERVAL_S) {
        if (stop_requested(job_stop_flag(job)))
            return STATUS_CANCELLED;
        poll(NULL, 0, 10);
    }
    if (atomic_exchange(&autosave->is_taken, true))
        return STATUS_CANCELLED;
    save(autosave, request->settings, &(Problem){.text = ""});
    autosave->written_at = clock_seconds();
    atomic_store(&autosave->is_taken, false);
    return STATUS_OK;
}

static void finish_request(void *object) {
    shared_release(((Request *)object)->settings);
}

Autosave *autosave_open(int wake_descriptor) {
    Autosave *autosave = allocate(1, sizeof *autosave);
    autosave->path = preset_resume_path();
    autosave->worker = worker_create(wake_descriptor);
    return autosave;
}

void autosave_update(Autosave *autosave, const Settings *settings) {
    if (settings == autosave->noted || autosave->worker == NULL)
        return;
    shared_release(autosave->noted);
    autosave->noted = shared_retain(settings);
    Request *request = shared_new(sizeof *request, finish_request);
    *request = (Request){autosave, shared_retain(settings)};
    worker_submit(autosave->worker, save_after_interval, request);
}

bool autosave_write_now(Autosave *autosave, const Settings *settings, Problem *problem) {
    while (atomic_exchange(&autosave->is_taken, true)) {
        if (autosave->is_finished)
            return system_failure(problem, "the last write did not finish");
        poll(NULL, 0, 1);
    }
    autosave->is_finished = true;
    return save(autosave, settings, problem);
}

void autosave_close(Autosave *autosave) {
    worker_destroy(autosave->worker);
    shared_release(autosave->noted);
    text_free(&autosave->earlier);
    free(autosave->path);
    free(autosave);
}
