/* A session holds the state of a running lab apart from its screen: the settings, the background
 * tasks that compute their results, and the last command's message. Only one thread uses it. */
#ifndef ISILAB_SRC_SESSION_SESSION_H
#define ISILAB_SRC_SESSION_SESSION_H

#include "src/report/table.h"
#include "src/settings/command.h"
#include "src/studies/curve.h"
#include "src/studies/variation.h"
#include "src/util/worker.h"

enum { UNDO_DEPTH = 500 };

/* The earlier and later settings that undo and redo return to. It starts zeroed. */
typedef struct {
    const Settings *states[UNDO_DEPTH];
    size_t count;
    size_t current;
} Undo;

/* A worker, and its state as of the last session_poll. */
typedef struct {
    Worker *worker;
    WorkerState state;
} Task;

/* A word or two for a task that has ended with this status, other than STATUS_OK. */
const char *task_ending_text(Status status);

/* A curve that is computed only while a view asks for it. */
typedef struct {
    Task task;
    const Curve *latest; /* the last one computed, which may be for older settings */
    bool is_requested;   /* for the current settings */
    CurveExtent extent;  /* the extent of the latest request */
    SnrRange range;      /* the SNRs of the latest request */
} CurveTask;

enum { MAX_PINS = 4 };

typedef struct {
    char letter;
    Label name;
    const Settings *settings;
    Task task;
    CurveTask curve;
} Pin;

/* Stops its workers and releases what it holds. */
void pin_close(Pin *pin);

struct Session {
    const Settings *settings;
    uint64_t restarts; /* how often the computation has started again */
    Undo undo;
    size_t layer;    /* the chosen layer, from 0 */
    size_t tap;      /* the chosen tap, from 0 */
    double tap_step; /* how far a nudge moves a tap; 0 until the first nudge */

    WakePipe wake;
    Task point;               /* analyses and simulates the operating point */
    Task inspection;          /* computes what only the current view needs */
    const Overview *overview; /* of the current settings, or null: never an older one */
    CurveTask curve;
    const Inspector *inspecting; /* what the inspection task last ran, and for which layer */
    size_t inspected_layer;
    bool is_paused;

    Pin pins[MAX_PINS];
    size_t pin_count;

    Task study;
    char *study_line;    /* the command that started the study, or null */
    bool study_is_stale; /* the settings have changed since it started */

    char *message;
    bool message_is_error;
    char *question; /* the command that a "yes" will run, or null */
    bool is_quitting;

    /* Whoever shows the session fills these in. */
    const Command *const *commands;       /* ends with a null pointer */
    void *frontend;                       /* the screen's state, for the commands that need it */
    void (*show_study)(Session *session); /* called when a study has been typed; may be null */
};

/* Starts work on the settings, which it retains. Null if threads or pipes cannot be had. */
Session *session_create(const Settings *settings);
void session_destroy(Session *session);

/* Makes these the current settings, as a step that can be undone. It takes over the caller's
 * reference. */
void session_change(Session *session, const Settings *settings);

/* The same without a step to undo, for settings that differ only in name or title. */
void session_rename(Session *session, const Settings *settings);

/* Undoes the last change, or with `forwards` redoes it. False if there is none. */
bool session_undo(Session *session, bool forwards);

/* Collects what the workers have published. True if anything changed. */
bool session_poll(Session *session);

bool session_is_busy(const Session *session);

/* Why some of the work has failed, or STATUS_OK. Work that the user stopped has not failed. */
Status session_failure(Session *session);

/* Null until the current settings have been analysed. */
const Result *session_result(const Session *session);

/* The newest snapshot of this job for the current settings and layer, or null. Asking starts it. */
const void *session_inspect(Session *session, const Inspector *inspector);

/* The same for the total rate against SNR. `point` and `curve` are the session's own tasks or a
 * pin's. */
const Curve *session_curve(const Task *point, CurveTask *curve, SnrRange range);

/* Cancels the work that only the current view needed. */
void session_leave_view(Session *session);

void session_pause(Session *session, bool paused);

/* Stops what is running, and says whether anything was. session_restart takes it up again. */
bool session_stop(Session *session);
void session_restart(Session *session);

/* Replaces the message. An empty one clears it. */
void session_show_message(Session *session, const char *message);
void session_show_error(Session *session, const Problem *problem);

/* Asks a yes-or-no question. A yes runs the command with this argument. */
void session_ask(Session *session, const char *question, const char *command, const char *argument);

/* ---- Pins, in pins.c ---- */

/* A pin is a copy of earlier settings whose results stay on the plots for comparison.
 * Each pin has its own workers, so pinning never waits for a result. */

/* Pins the settings, which it retains. With `name` empty, the pin is named after how it differs
 * from the current settings. */
bool pin_add(Session *session, const Settings *settings, const char *name, Problem *problem);
void pin_remove(Session *session, size_t index);

/* The pin's results, or null until they have been computed. */
const Overview *pin_overview(const Pin *pin);

Label pin_name(const Session *session, const Pin *pin);

/* Writes the member "pins": each one's name, its result, and the current total less its own. */
void pins_write_json(const Session *session, Json *json);

#endif
