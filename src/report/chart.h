/* The contents of a plot: its axes and its series of points. The screen and SVG both draw from it.
 */
#ifndef ISILAB_SRC_REPORT_CHART_H
#define ISILAB_SRC_REPORT_CHART_H

#include "src/report/table.h"
#include "src/simulation/result.h"

#include <stdbool.h>
#include <stddef.h>

/* ---- Axes ---- */

enum { MAX_NAMED_ITEMS = 8, TICK_LABEL_SIZE = 16 };

typedef struct {
    double low, high;
    char name[32];
    const char *note;     /* static words to follow the name, or null */
    bool is_whole;        /* ticks at whole numbers only */
    bool is_log;          /* low and high are still plain values */
    bool is_base_two;     /* a log axis with ticks at powers of two */
    bool grows_downwards; /* to fit the screen's rows, it is extended at its low end */
    bool is_exact;        /* it is never extended to fit the screen's cells */
    bool is_centred;      /* exact, from -high to high; the screen gives 0 a row of its own */
    bool is_capped;       /* no value can exceed `high`, so no tick stands above it */
    double log_offset;    /* if positive, a value stands at log(value + this), so that 0 shows */

    /* Words for the ticks at 1, 2, ... If they are empty, the ticks show numbers. */
    char items[MAX_NAMED_ITEMS][TICK_LABEL_SIZE];
} Axis;

Axis axis_between(double low, double high, const char *name);

/* For whole numbers from `first` to `last`, with half a step of room at each end. */
Axis axis_of_items(double first, double last, const char *name);

/* For a signal that swings between -peak and peak. */
Axis axis_centred(double peak);

/* Its name, and then its note. */
Label axis_caption(const Axis *axis);

/* The inverse of axis_position. */
double axis_value(const Axis *axis, double position);

/* Where a value lies along the axis, from 0 to 1. */
double axis_position(const Axis *axis, double value);

/* The least round number of two digits, in steps of about a tenth, that is not below `value`. */
double round_ceiling(double value);

enum { MAX_TICKS = 24 };

typedef struct {
    size_t count;
    double values[MAX_TICKS];
    char labels[MAX_TICKS][TICK_LABEL_SIZE];
} Ticks;

/* At most `most` round values. */
Ticks axis_ticks(const Axis *axis, size_t most);

/* The multiples of `step` on a linear axis. */
Ticks axis_ticks_every(const Axis *axis, double step);

/* ---- Series and charts ---- */

enum { MAX_SERIES = 40 };

typedef enum {
    SERIES_LINE,
    SERIES_DOTTED,
    SERIES_POINTS,
    SERIES_BARS,    /* at whole x */
    SERIES_STEMS,   /* from 0 */
    SERIES_AREA,    /* filled under a line */
    SERIES_STEPS,   /* filled: y[i] from x[i] to x[i+1]; the shade changes at a repeated x */
    SERIES_STAIRS,  /* the same in outline, two points to a step, numbered from the right */
    SERIES_GAP,     /* filled under a line, for stairs to be drawn over */
    SERIES_TRACES,  /* lines of `columns` points, the most important first; a density follows */
    SERIES_DENSITY, /* an even grid of points with weights, row by row; not drawn itself */
    SERIES_RULE     /* a vertical line at x[0] */
} SeriesKind;

/* A logical colour, which the screen and SVG each map to a real one. */
typedef enum { INK_PLAIN, INK_FAINT, INK_1, INK_2, INK_3, INK_4, INK_5, INK_ALERT, INK_COUNT } Ink;

/* Whether a series is exported as data, drawn, or both. */
typedef enum { ROLE_BOTH, ROLE_DATA, ROLE_PICTURE } Role;

typedef struct {
    SeriesKind kind;
    Ink ink;
    Role role;
    bool is_isolated;       /* its marks are not points of any line, even if they lie on one */
    bool is_named_in_place; /* its one point has its name beside it, and not in the legend */
    bool is_crowded;        /* the screen found no room for that name, so its legend has it */
    bool is_shaded;         /* of traces: ASCII shows where most of them run, and not single ones */
    char marker; /* for points. On a line it marks the trace, so that colour is not the only cue */
    char ascii;  /* what a line is made of in ASCII; 0 for the usual */
    char name[48];  /* for the legend; empty for none */
    char alias[48]; /* for the cursor, if there is no name */

    /* A static name for a legend that lacks room, or null. With "" that legend leaves it out. */
    const char *short_name;

    size_t count;
    double *x, *y;     /* a point with a NaN is skipped */
    CapacityGap *gaps; /* for a total rate: each point in every measure; otherwise null */
    float *weights;    /* of a density, whose grid has `columns` columns */
    size_t columns;
    Measure measure; /* the one of `gaps` that y holds */
} Series;

typedef enum {
    LEGEND_LEFT,
    LEGEND_RIGHT,
    LEGEND_LOW_LEFT,
    LEGEND_LOW_RIGHT,
    LEGEND_OUTSIDE
} LegendPlace;

static inline bool legend_is_right(LegendPlace place) {
    return place == LEGEND_RIGHT || place == LEGEND_LOW_RIGHT;
}

static inline bool legend_is_low(LegendPlace place) {
    return place == LEGEND_LOW_LEFT || place == LEGEND_LOW_RIGHT;
}

/* One plot. It starts zeroed, and chart_free frees its series. */
typedef struct {
    Label title;
    Label short_title;     /* used where the title does not fit; may be empty */
    const char *data_name; /* static; what exported data call it, if not by its title */
    Axis x, y;
    double focus; /* the x to zoom about, with `has_focus` */
    bool has_focus;
    bool names_lines_at_ends;  /* where there is room, the legend stands beside them */
    bool ignores_plot_options; /* its measure and zoom are final already */
    LegendPlace legend;        /* the corner to try first */
    Series series[MAX_SERIES]; /* drawn in order */
    size_t series_count;
} Chart;

/* A series of `count` points, all NaN, for the caller to fill in. */
Series *chart_add(Chart *chart, SeriesKind kind, Ink ink, const char *name, size_t count);

/* The same from arrays. With `x` null the points stand at first_x, first_x + 1, ... */
Series *chart_add_values(Chart *chart, SeriesKind kind, Ink ink, const char *name, size_t count,
                         const double *x, double first_x, const double *y);

Series *chart_add_point(Chart *chart, char marker, Ink ink, const char *name, double x, double y);

/* An entry in the legend, for marks whose own series has no name. */
void chart_add_key(Chart *chart, char marker, Ink ink, const char *name);

/* Sets a point of a series of total rates. */
void series_put(Series *series, size_t index, double x, CapacityGap gap);

/* Gives it a name that the cursor shows and the legend does not. Returns the series. */
Series *series_set_alias(Series *series, const char *alias);

/* Half the width of a point's interval, or NaN. */
double series_error(const Series *series, size_t index);

/* Adds frame and bit error rates as trace `number`, and extends the logarithmic y axis to hold
 * them. A point with no errors has no place on that axis, and is marked at its foot. */
void chart_add_error_rates(Chart *chart, const char *name, size_t number, size_t count,
                           const double *x, const double *fer, const double *ber);

/* Sorts the points by x, as a line needs. Points that are not filled in yet must come last. */
void series_sort(Series *series);

Chart chart_copy(const Chart *chart);
void chart_free(Chart *chart);

/* Whether a point that is named in place lies below the y axis. It is then drawn on the x axis. */
bool point_is_below(const Axis *y, const Series *point);

/* Its name, and its value too if it lies below. */
Label point_name(const Axis *y, const Series *point);

/* Whether it is steps that begin in the lighter shade, which its sample in a legend then has too.
 */
bool series_starts_light(const Series *series);

/* Whether it is drawn and has a name. */
bool series_is_in_legend(const Series *series);

typedef struct {
    const Series *series;
    double y; /* of its last point within the x axis */
} LineEnd;

/* Fills in `ends` for the series in the legend, the highest first, and returns their number. */
size_t chart_line_ends(const Chart *chart, LineEnd ends[MAX_SERIES]);

/* The largest |y| of all series. */
double chart_peak(const Chart *chart);

/* The colour and the marker for trace `index` of a family of curves. */
Ink ink_of_trace(size_t index);
char marker_of_trace(size_t index);

/* Appends a row (plot, series, x, y) for every point, adding the columns to an empty table. */
void chart_tabulate(const Chart *chart, Table *table);

#endif
