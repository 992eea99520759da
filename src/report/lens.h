/* How a view's plots are looked at: the zoom, the measure and the cursor. The prompt, flags and
 * lesson steps set them with the same words. */
#ifndef ISILAB_SRC_REPORT_LENS_H
#define ISILAB_SRC_REPORT_LENS_H

#include "src/report/chart.h"
#include "src/util/problem.h"

/* Beyond the first of these, a plot of totals lets capacity out of sight. */
enum { ZOOM_WITH_CAPACITY = 7, DEEPEST_ZOOM = 9 };

/* After the measures come turns to other plots. */
enum { TURN_LAYERS = MEASURE_COUNT, TURN_ERRORS, TURN_COST, TURN_COUNT };

/* Starts zeroed. */
typedef struct {
    int zoom;
    unsigned turn; /* a Measure, or one of those */
    bool has_cursor;
    size_t cursor_plot; /* from 1 as they are drawn; 0 for the view's main one */
    double cursor;      /* along its x axis; NaN for its focus */
    int cursor_steps;   /* from point to point, still to be taken */
} Lens;

extern const char LENS_KEYS[], TURN_NAMES[];

Label lens_turn_name(unsigned turn);

/* `key` is one of LENS_KEYS. On failure nothing has changed. */
bool lens_set(Lens *lens, const char *key, const char *value, Problem *problem);

/* Appends the flags that give it, each after a space. */
void lens_write_flags(const Lens *lens, Text *text);

/* Whether it shows total rates, which have other measures. */
bool chart_can_turn(const Chart *chart);

/* Puts its totals into this measure, drops the other traces, and fits the y axis. */
void chart_turn(Chart *chart, Measure measure);

/* Narrows the x axis about the focus while a few points remain, and fits the y axis. */
void chart_zoom(Chart *chart, int zoom);

/* The y axis that holds what is in sight, with the intervals. */
Axis chart_fit(const Chart *chart);

#endif
