/* The user's choices for a view's plots (the zoom, what is plotted, and the cursor), and what they
 * do to a chart. The prompt, flags and lesson steps set them with the same words. */
#ifndef ISILAB_SRC_REPORT_PLOT_OPTIONS_H
#define ISILAB_SRC_REPORT_PLOT_OPTIONS_H

#include "src/report/chart.h"
#include "src/report/table.h"
#include "src/util/problem.h"

/* ---- Options ---- */

/* Up to ZOOM_WITH_CAPACITY, a plot of total rates keeps capacity in view. */
enum { ZOOM_WITH_CAPACITY = 7, DEEPEST_ZOOM = 9 };

/* What can be plotted: the total rate in any Measure, or one of these. They are the total against
 * the number of layers, symbol error rates, cost against the length of the channel, and error rates
 * against Eb/N0. */
enum { PLOT_LAYERS = MEASURE_COUNT, PLOT_ERRORS, PLOT_COST, PLOT_EBN0, PLOT_KIND_COUNT };

/* Starts zeroed. */
typedef struct {
    int zoom;
    unsigned kind; /* a Measure, or one of the PLOT_ values */
    bool has_cursor;
    size_t cursor_plot; /* from 1 as they are drawn; 0 for the view's main one */
    double cursor;      /* along its x axis; NaN for its focus */
    int cursor_steps;   /* moves from point to point that are still to be made */
} PlotOptions;

/* The names of the options, and of the kinds of plot, with spaces between. */
extern const char PLOT_OPTION_KEYS[], PLOT_KIND_NAMES[];

Label plot_kind_name(unsigned kind);

/* `key` is one of PLOT_OPTION_KEYS. On failure nothing has changed. */
bool plot_options_set(PlotOptions *options, const char *key, const char *value, Problem *problem);

/* Appends the flags that give these options, each after a space. */
void plot_options_write_flags(const PlotOptions *options, Text *text);

/* Whether the chart shows total rates, which can be put in another measure. */
bool chart_has_measures(const Chart *chart);

/* Puts its totals into this measure, drops the other traces, and fits the y axis. */
void chart_set_measure(Chart *chart, Measure measure);

/* Narrows the x axis about the focus while a few points remain, and fits the y axis. */
void chart_zoom(Chart *chart, int zoom);

/* The y axis that holds the points within the x axis, with their error bars. */
Axis chart_fit(const Chart *chart);

/* ---- The cursor ---- */

/* The value of one trace at the cursor. */
typedef struct {
    char name[48];
    Ink ink;
    double value, error;
    bool is_interpolated; /* it lies between computed points */
} TraceValue;

typedef struct {
    char axis[32];
    double x;
    size_t count;
    TraceValue traces[MAX_SERIES];
} CursorReading;

/* Makes the cursor's pending moves, keeps it within the x axis, and reads every trace there. */
CursorReading cursor_read(const Chart *chart, PlotOptions *options);

/* The x of the point that is nearest to this place. */
double chart_nearest_x(const Chart *chart, double x);

/* "exact 1.281", or "exact ~1.3" between points. */
Label trace_value_describe(const TraceValue *trace);

void cursor_write_json(const CursorReading *reading, Json *json);

#endif
