#include "src/session/session.h"
#include "src/settings/taps.h"

#include "src/settings/value.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <stdlib.h>

/* ---- The list of settings for undo and redo ---- */

/* Retains the settings as the current state, and forgets what could have been redone. */
static void undo_record(Undo *undo, const Settings *settings) {
    shared_retain(settings);
    while (undo->count > undo->current + 1)
        shared_release(undo->states[--undo->count]);
    if (undo->count == UNDO_DEPTH) {
        shared_release(undo->states[0]);
        undo->count--;
        for (size_t i = 0; i < undo->count; i++)
            undo->states[i] = undo->states[i + 1];
    }
    undo->current = undo->count++;
    undo->states[undo->current] = settings;
}

/* Swaps the current state for one that differs only in its name. */
static void undo_amend(Undo *undo, const Settings *settings) {
    shared_retain(settings);
    shared_release(undo->states[undo->current]);
    undo->states[undo->current] = settings;
}

/* Borrowed. Null if there is nothing further that way. */
static const Settings *undo_step(Undo *undo, bool forwards) {
    if (forwards ? undo->current + 1 >= undo->count : undo->current == 0)
        return NULL;
    undo->current = forwards ? undo->current + 1 : undo->current - 1;
    return undo->states[undo->current];
}

static void undo_free(Undo *undo) {
    while (undo->count > 0)
        shared_release(undo->states[--undo->count]);
}

/* ---- The background tasks ---- */

static bool poll_task(Task *task) {
    const WorkerState before = task->state;
    task->state = worker_state(task->worker);
    const bool changed =
        before.snapshot != task->state.snapshot || before.is_running != task->state.is_running;
    shared_release(before.snapshot);
    return changed;
}

static void task_close(Task *task) {
    worker_destroy(task->worker);
    shared_release(task->state.snapshot);
}

const char *task_ending_text(Status status) {
    return status == STATUS_CANCELLED   ? "stopped"
           : status == STATUS_NO_MEMORY ? "failed" /* the message says why */
                                        : status_text(status);
}

static void close_curve(CurveTask *curve) {
    task_close(&curve->task);
    shared_release(curve->latest);
}

void pin_close(Pin *pin) {
    task_close(&pin->task);
    close_curve(&pin->curve);
    shared_release(pin->settings);
}

enum { MAX_TASKS = 4 + 2 * MAX_PINS };

/* The first four are the session's own. */
static size_t list_tasks(Session *session, Task *tasks[MAX_TASKS]) {
    size_t count = 0;
    tasks[count++] = &session->point;
    tasks[count++] = &session->inspection;
    tasks[count++] = &session->study;
    tasks[count++] = &session->curve.task;
    for (size_t i = 0; i < session->pin_count; i++) {
        tasks[count++] = &session->pins[i].task;
        tasks[count++] = &session->pins[i].curve.task;
    }
    return count;
}

bool session_poll(Session *session) {
    Task *tasks[MAX_TASKS];
    bool changed = false;
    for (size_t i = list_tasks(session, tasks); i-- > 0;)
        changed |= poll_task(tasks[i]);
    session->overview = session->point.state.snapshot;
    return changed;
}

static void keep_latest(CurveTask *curve) {
    if (curve->task.state.snapshot != NULL) {
        shared_release(curve->latest);
        curve->latest = shared_retain(curve->task.state.snapshot);
    }
}

const Curve *session_curve(const Task *point, CurveTask *curve, SnrRange range) {
    const Overview *overview = point->state.snapshot;
    keep_latest(curve);
    if (overview == NULL)
        return NULL;
    const Result *result = overview->result;
    const CurveExtent extent = curve_extent(result, overview->is_done);
    const bool is_new = !curve->is_requested || curve->extent != extent ||
                        curve->range.low_db != range.low_db ||
                        curve->range.high_db != range.high_db;
    if (is_new && point->state.status == STATUS_OK) {
        curve_start(curve->task.worker, result, range, curve->latest, extent);
        poll_task(&curve->task);
        curve->is_requested = true;
        curve->extent = extent;
        curve->range = range;
    }
    return curve_suits(curve->latest, result->settings, range) ? curve->latest : NULL;
}

static void drop_curve(CurveTask *curve) {
    keep_latest(curve);
    worker_submit(curve->task.worker, NULL, NULL);
    curve->is_requested = false;
}

void session_leave_view(Session *session) {
    session_poll(session);
    drop_curve(&session->curve);
    if (session->inspection.state.is_running) {
        worker_submit(session->inspection.worker, NULL, NULL);
        session->inspecting = NULL;
    }
    for (size_t i = 0; i < session->pin_count; i++)
        drop_curve(&session->pins[i].curve);
    session_poll(session);
}

void session_restart(Session *session) {
    session_poll(session);
    overview_start(session->point.worker, session->settings);
    drop_curve(&session->curve);
    worker_submit(session->inspection.worker, NULL, NULL);
    worker_submit(session->study.worker, NULL, NULL);
    session->restarts++;
    session->inspecting = NULL;
    session->study_is_stale = true;
    session_poll(session);
}

Session *session_create(const Settings *settings) {
    Session *session = allocate(1, sizeof *session);
    if (!wake_open(&session->wake)) {
        free(session);
        return NULL;
    }
    session->message = copy_string("");
    session->settings = shared_retain(settings);
    session->tap = taps_are_measured(settings) ? taps_main_index(settings->taps) : 0;
    undo_record(&session->undo, settings);
    Task *tasks[MAX_TASKS];
    bool has_workers = true;
    for (size_t i = list_tasks(session, tasks); i-- > 0;)
        has_workers &= (tasks[i]->worker = worker_create(session->wake.write_end)) != NULL;
    if (!has_workers) {
        session_destroy(session);
        return NULL;
    }
    session_restart(session);
    return session;
}

void session_destroy(Session *session) {
    for (size_t i = 0; i < session->pin_count; i++)
        pin_close(&session->pins[i]);
    close_curve(&session->curve);
    task_close(&session->study);
    task_close(&session->inspection);
    task_close(&session->point);
    free(session->study_line);
    wake_close(&session->wake);
    shared_release(session->settings);
    undo_free(&session->undo);
    free(session->message);
    free(session->question);
    free(session);
}

static void adopt(Session *session, const Settings *settings) {
    const bool same_link = settings_same_link(settings, session->settings, NULL) &&
                           settings->threads == session->settings->threads;
    if (!list_equal(settings->taps, session->settings->taps))
        session->tap_step = 0.0;
    if (taps_are_measured(settings) &&
        (settings->taps->count != session->settings->taps->count ||
         taps_main_index(settings->taps) != taps_main_index(session->settings->taps)))
        session->tap = taps_main_index(settings->taps);
    shared_release(session->settings);
    session->settings = settings;
    if (session->layer >= settings->layers)
        session->layer = settings->layers - 1;
    if (session->tap >= settings->taps->count)
        session->tap = settings->taps->count - 1;
    if (!same_link)
        session_restart(session);
}

void session_rename(Session *session, const Settings *settings) {
    undo_amend(&session->undo, settings);
    adopt(session, settings);
}

void session_change(Session *session, const Settings *settings) {
    if (settings_equal(settings, session->settings, NULL))
        undo_amend(&session->undo, settings);
    else
        undo_record(&session->undo, settings);
    adopt(session, settings);
}

bool session_undo(Session *session, bool forwards) {
    const Settings *settings = undo_step(&session->undo, forwards);
    if (settings != NULL)
        adopt(session, shared_retain(settings));
    return settings != NULL;
}

bool session_is_busy(const Session *session) {
    bool is_busy = session->point.state.is_running || session->inspection.state.is_running ||
                   session->study.state.is_running || session->curve.task.state.is_running;
    for (size_t i = 0; i < session->pin_count; i++)
        is_busy |=
            session->pins[i].task.state.is_running || session->pins[i].curve.task.state.is_running;
    return is_busy;
}

Status session_failure(Session *session) {
    Task *tasks[MAX_TASKS];
    const size_t count = list_tasks(session, tasks);
    for (size_t i = 0; i < count; i++)
        if (tasks[i]->state.status != STATUS_OK && tasks[i]->state.status != STATUS_CANCELLED)
            return tasks[i]->state.status;
    return STATUS_OK;
}

const Result *session_result(const Session *session) {
    return session->overview != NULL ? session->overview->result : NULL;
}

const void *session_inspect(Session *session, const Inspector *inspector) {
    if (session->overview == NULL)
        return NULL;
    if (session->inspecting != inspector ||
        (inspector->follows_layer && session->inspected_layer != session->layer)) {
        session->inspecting = inspector;
        session->inspected_layer = session->layer;
        worker_submit(session->inspection.worker, inspector->job,
                      inspection_new(session->overview->result, session->layer));
        poll_task(&session->inspection);
    }
    return session->inspection.state.snapshot;
}

void session_pause(Session *session, bool paused) {
    session->is_paused = paused;
    worker_pause(session->point.worker, paused);
    worker_pause(session->inspection.worker, paused);
    worker_pause(session->study.worker, paused);
    worker_pause(session->curve.task.worker, paused);
}

bool session_stop(Session *session) {
    session_poll(session);
    const bool was_busy = session_is_busy(session);
    Task *tasks[MAX_TASKS];
    for (size_t i = list_tasks(session, tasks); i-- > 0;)
        worker_stop(tasks[i]->worker);
    session_poll(session);
    return was_busy;
}

void session_show_message(Session *session, const char *message) {
    char *copy = copy_string(message);
    utf8_sanitise(copy);
    free(session->message);
    session->message = copy;
    session->message_is_error = false;
}

void session_show_error(Session *session, const Problem *problem) {
    session_show_message(session, problem_text(problem));
    session->message_is_error = true;
}

void session_ask(Session *session, const char *question, const char *command,
                 const char *argument) {
    Text line = {0};
    text_printf(&line, "%s %s", command, argument);
    session_show_message(session, question);
    free(session->question);
    session->question = text_take(&line);
}
