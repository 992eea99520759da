/* What the screen shows of a session: the view, the focus, and whatever lies on top. */
#ifndef ISILAB_UI_VIEWS_LAB_H
#define ISILAB_UI_VIEWS_LAB_H

#include "src/session/interpreter.h"
#include "src/session/lesson.h"
#include "src/studies/layering.h"
#include "ui/draw/plot.h"
#include "ui/views/keys.h"
#include "ui/views/menu.h"

typedef struct Lab Lab;

typedef struct {
    const char *name; /* for the view command */
    const char *tab;
    const char *help;
    void (*draw)(Lab *lab, Page *page, Rect body);
    const Binding *keys; /* for when its body has the focus; null if that never does */
    const char *fields;  /* settings that it adds to the fields, with spaces between */
    void (*tabulate)(Lab *lab, Table *table); /* its data; null to use its charts' points */
    size_t main_plot;       /* that zooms, from 1 as they are drawn; 0 if it has no plot */
    unsigned last_turn;     /* of the turns that its main plot can take; 0 if that does not turn */
    bool shows_study;       /* it shows the session's study, which has its own turns and exports */
    bool follows_layer;     /* what it shows depends on the chosen layer */
    bool has_row_per_layer; /* so that as text it is as tall as the layers need */
} View;

enum { MAX_HELD_AXES = 24 };

typedef struct {
    const char *name;
    Axis now, before; /* the second is from before the last change of settings */
    uint64_t restart;
} HeldAxis;

struct Lab {
    Session *session;
    const View *view;
    const Setting *focus;                /* null while the view's body has it */
    const Setting *fields[MAX_SETTINGS]; /* as last drawn */
    size_t field_count;
    Menu menu;
    size_t first_row; /* of a scrolling view */
    int page_rows;    /* that it showed last */
    const Binding
        *body_keys; /* of the view as it was last drawn; null if its body takes no focus */
    Lens lens;
    size_t plot_count; /* as last drawn */

    SnrRange range;           /* of the total's curve */
    const Layering *layering; /* the latest that was finished; may be null */
    const Setting *sheet;     /* the chosen one while the sheet of settings is open */
    bool is_new_here;         /* until the first key of a first start */
    HeldAxis held[MAX_HELD_AXES];
    uint64_t restart; /* the session's count, as last drawn */
    Label held_for;   /* the preset's name: another preset starts with fresh axes */
    bool is_flipped;  /* a study's other half is shown */
    const Lesson *lesson;
    size_t lesson_step;
    bool wants_suspend, wants_redraw;
    bool escape_closed_something; /* and was the last key */
};

void lab_show(Lab *lab, const View *view);

/* The keys that come before the global ones at present. May be null. */
const Binding *lab_keys(const Lab *lab);

/* The axes then fit the data afresh. */
void lab_set_lens(Lab *lab, Lens lens);

/* Why the view has nothing to show at these settings, or null. */
const char *view_conflict(const View *view, const Settings *settings);
void lab_draw_view(Lab *lab, Page *page, Rect body);

/* The named axis for data that need this one. It fits them at first, and after a change of settings
 * stays until they outgrow it or shrink to half of it, so that the eye sees the curve move and not
 * the scale. With a NaN for its top it just stays. */
Axis lab_hold_range(Lab *lab, const char *name, Axis needed);

/* The top of such an axis that starts at 0. */
double lab_hold_axis(Lab *lab, const char *name, double needed);

/* Whether to draw with block and braille characters. */
bool lab_is_unicode(const Lab *lab);

/* The result, or null after saying in the body why there is none yet. */
const Result *lab_result(const Lab *lab, Page *page, Rect body);

#endif
