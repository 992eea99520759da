/* The state of a running lab, apart from its screen: the settings, their results so far, and what
 * the last command had to say. One thread uses it. */
#ifndef ISILAB_SRC_SESSION_SESSION_H
#define ISILAB_SRC_SESSION_SESSION_H

#include "src/settings/command.h"
#include "src/studies/curve.h"
#include "src/studies/overview.h"
#include "src/util/wake.h"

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
    const Curve *latest; /* of any settings */
    bool is_asked, is_simulated;
    SnrRange range; /* that was asked for */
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
    uint64_t restarts; /* so far */
    Undo undo;
    size_t layer;    /* the chosen one, from 0 */
    size_t tap;      /* likewise */
    double tap_step; /* of a nudge; 0 until the first one */

    WakePipe wake;
    Task main, side;
    const Overview *overview; /* of the current settings, or null: never an older one */
    CurveTask curve;
    JobFunction inspecting; /* what the side task was last asked, and of which layer */
    size_t inspected_layer;
    bool is_paused;

    Pin pins[MAX_PINS];
    size_t pin_count;

    Task study;
    char *study_line; /* the command behind it, or null */
    bool study_is_stale;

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

/* Takes over the reference, and makes it a step that can be undone. */
void session_change(Session *session, const Settings *settings);

/* Takes over the reference, for settings that differ in name or title only. */
void session_rename(Session *session, const Settings *settings);

bool session_undo(Session *session, bool forwards);

/* Takes in what the workers have published. True if anything changed. */
bool session_poll(Session *session);

bool session_is_busy(const Session *session);

/* Why some of the work has failed, or STATUS_OK. Work that the user stopped has not failed. */
Status session_failure(Session *session);

/* Null until the current settings have been analysed. */
const Result *session_result(const Session *session);

/* The newest snapshot of this job for the current settings and layer, or null. Asking starts it. */
const void *session_inspect(Session *session, JobFunction function);

/* The same for the curve of a task's result, which is the session's own or a pin's. */
const Curve *session_curve(const Task *point, CurveTask *curve, SnrRange range);

/* Drops the work that only the view had a use for. */
void session_leave_view(Session *session);

void session_pause(Session *session, bool paused);

/* Stops what is running, and says whether anything was. session_restart takes it up again. */
bool session_stop(Session *session);
void session_restart(Session *session);

/* Replaces the message. An empty one clears it. */
void session_say(Session *session, const char *message);
void session_complain(Session *session, const Problem *problem);

/* Puts a yes-or-no question. */
void session_ask(Session *session, const char *question, const char *command);

#endif
