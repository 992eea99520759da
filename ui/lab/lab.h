/* What the screen shows of a session: the view, the focus, and whatever lies on top. */
#ifndef ISILAB_UI_LAB_LAB_H
#define ISILAB_UI_LAB_LAB_H

#include "src/commands/command.h"
#include "src/presets/lesson.h"
#include "ui/draw/plot.h"
#include "ui/lab/keys.h"
#include "ui/lab/menu.h"

typedef struct Lab Lab;

typedef struct {
    const char *name; /* for the view command */
    const char *tab;
    const char *help;
    void (*draw)(Lab *lab, Page *page, Rect body);
    const Binding *keys; /* for when its body has the focus; null if that never does */
    const char *fields;  /* settings that it adds to the fields, with spaces between */
    void (*tabulate)(Lab *lab, Table *table); /* its data; null to use its charts' points */
} View;

enum { MAX_HELD_AXES = 16 };

struct Lab {
    Session *session;
    const View *view;
    const Setting *focus;                /* null while the view's body has it */
    const Setting *fields[MAX_SETTINGS]; /* as last drawn */
    size_t field_count;
    Menu menu;
    size_t first_row; /* of a scrolling view */
    int page_rows;    /* that it showed last */
    struct {
        const char *name;
        double top;
    } held[MAX_HELD_AXES];
    Label held_for;  /* the preset's name: another preset starts with fresh axes */
    bool is_flipped; /* a study's other half is shown */
    const Lesson *lesson;
    size_t lesson_step;
    bool wants_suspend, wants_redraw;
    bool escape_closed_something; /* and was the last key */
};

/* Starts a session, which gains these commands. The lab must not move. */
bool lab_start(Lab *lab, const Settings *settings, const View *view,
               const Command *(*commands)(size_t index), Problem *problem);
void lab_end(Lab *lab);

void lab_show(Lab *lab, const View *view);

/* Why the view has nothing to show at these settings, or null. */
const char *view_conflict(const View *view, const Settings *settings);
void lab_draw_view(Lab *lab, Page *page, Rect body);

/* The top of the named axis for data that reaches `needed`. It stays where it was until the data
 * outgrows it or shrinks to a small part of it, so that the eye sees the curve move and not the
 * scale. With `needed` NaN it just stays. */
double lab_hold_axis(Lab *lab, const char *name, double needed);

/* Whether to draw with block and braille characters. */
bool lab_is_unicode(const Lab *lab);

/* The result, or null after saying in the body why there is none yet. */
const Result *lab_result(const Lab *lab, Page *page, Rect body);

#endif
