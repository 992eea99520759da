/* A Lab holds the state of the screen: which view is shown, which field has the focus, and any list
 * that is open over it. A View describes one of the screen's tabs. */
#ifndef ISILAB_UI_VIEWS_LAB_H
#define ISILAB_UI_VIEWS_LAB_H

#include "src/session/interpreter.h"
#include "src/session/lesson.h"
#include "src/studies/curve.h"
#include "ui/draw/plot.h"
#include "ui/views/keys.h"
#include "ui/views/menu.h"

typedef struct Lab Lab;

typedef struct {
    const char *name; /* for the view command */
    const char *tab;  /* the title on its tab */
    const char *help;
    void (*draw)(Lab *lab, Page *page, Rect body);
    const Binding *keys; /* for when its body has the focus; null if that never does */
    const char *fields;  /* settings that it adds to the fields, with spaces between */
    const char *example; /* a command that gives it something to show; null if it needs none */
    void (*tabulate)(Lab *lab, Table *table); /* its data; null to use its charts' points */
    size_t main_plot;        /* the plot that zooms, from 1 in drawing order; 0 if there is none */
    unsigned last_plot_kind; /* the last choice of the plot command that it has; 0 for none */
    bool shows_study;        /* it shows the session's study, which has its own plots and exports */
    bool follows_layer;      /* what it shows depends on the chosen layer */
    bool shows_one_pass;     /* its ideal rates are those of one pass, even with soft feedback */
    bool has_row_per_layer;  /* so that as text it is as tall as the layers need */
} View;

enum { MAX_HELD_AXES = 24 };

/* An axis that keeps its range from one drawing to the next: see lab_hold_range. */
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
    size_t first_row;         /* of a scrolling view */
    int page_rows;            /* how many rows that view showed last */
    const Binding *body_keys; /* the view's, as last drawn; null if its body takes no focus */
    Binding example_keys[4];  /* those of a view that has nothing to show */
    Label idle_commands;      /* those that would do nothing in that view; the key bar omits them */
    PlotOptions plot_options;
    size_t plot_count; /* as last drawn */

    SnrRange range;           /* of the plot of the total rate against SNR */
    const Layering *layering; /* the last finished curves against layers; may be null */
    const Setting *sheet;     /* the chosen setting while the sheet is open, or null */
    bool shows_welcome;       /* until the first key of a first start */
    HeldAxis held[MAX_HELD_AXES];
    uint64_t restart; /* the session's count, as last drawn */
    Label held_for;   /* the preset's name: another preset starts with fresh axes */
    bool is_flipped;  /* a study's table and plot have changed places */
    const Lesson *lesson;
    size_t lesson_step;
    bool wants_suspend, wants_redraw;
    bool escape_closed_something; /* the last key was an Escape that did so */
};

/* Goes to this view. */
void lab_show(Lab *lab, const View *view);

/* The keys that come before the global ones at present. May be null. */
const Binding *lab_keys(const Lab *lab);

/* Sets the zoom, the choice of plot and the cursor. After a change the axes fit the data afresh. */
void lab_set_plot_options(Lab *lab, PlotOptions plot_options);

/* Keeps this command's keys off the key bar, until the view is next drawn. */
void lab_mark_idle(Lab *lab, const char *command);

/* Why the view has nothing to show at these settings, or null. */
const char *view_conflict(const View *view, const Settings *settings);
void lab_draw_view(Lab *lab, Page *page, Rect body);

/* Returns the range to draw for the named axis, given the range that its data need. It fits them at
 * first, and after a change of settings stays until they outgrow it or shrink to half of it, so
 * that the eye sees the curve move and not the scale. With a NaN for its top it just stays. */
Axis lab_hold_range(Lab *lab, const char *name, Axis needed);

/* The top of such an axis that starts at 0. */
double lab_hold_axis(Lab *lab, const char *name, double needed);

/* Whether to draw with block and braille characters. */
bool lab_is_unicode(const Lab *lab);

/* The result, or null after saying in the body why there is none yet. */
const Result *lab_result(const Lab *lab, Page *page, Rect body);

#endif
