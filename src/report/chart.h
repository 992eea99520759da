/* What a plot shows, apart from how it is drawn. */
#ifndef ISILAB_SRC_REPORT_CHART_H
#define ISILAB_SRC_REPORT_CHART_H

#include "src/report/table.h"

enum { MAX_SERIES = 40 };

typedef enum {
    SERIES_LINE,
    SERIES_DOTTED,
    SERIES_POINTS,
    SERIES_BARS,  /* at whole x */
    SERIES_STEMS, /* from 0 */
    SERIES_AREA,  /* filled under a line */
    SERIES_STEPS, /* filled: y[i] from x[i] to x[i+1]; the shade changes at a repeated x */
    SERIES_RULE   /* a vertical line at x[0] */
} SeriesKind;

/* A role, which the screen and SVG each turn into a colour. */
typedef enum { INK_PLAIN, INK_FAINT, INK_1, INK_2, INK_3, INK_4, INK_5, INK_ALERT, INK_COUNT } Ink;

typedef struct {
    SeriesKind kind;
    Ink ink;
    char marker; /* for points. On a line it marks the trace, so that colour is not the only cue */
    char name[48]; /* for the legend; empty for none */
    size_t count;
    double *x, *y; /* a NaN is passed over */
} Series;

typedef struct {
    double low, high;
    char name[32];
    bool is_whole; /* ticks at whole numbers only */
    bool is_log;   /* low and high are still plain values */
} Axis;

typedef enum { LEGEND_LEFT, LEGEND_RIGHT, LEGEND_LOW_LEFT, LEGEND_LOW_RIGHT } LegendPlace;

static inline bool legend_is_right(LegendPlace place) {
    return place == LEGEND_RIGHT || place == LEGEND_LOW_RIGHT;
}

static inline bool legend_is_low(LegendPlace place) {
    return place == LEGEND_LOW_LEFT || place == LEGEND_LOW_RIGHT;
}

/* Starts zeroed. */
typedef struct {
    Label title;
    Axis x, y;
    LegendPlace legend;
    Series series[MAX_SERIES]; /* drawn in order */
    size_t series_count;
} Chart;

/* A series of `count` points, all NaN, for the caller to fill in. */
Series *chart_add(Chart *chart, SeriesKind kind, Ink ink, const char *name, size_t count);

/* The same from arrays. With `x` null the points stand at first_x, first_x + 1, ... */
Series *chart_add_values(Chart *chart, SeriesKind kind, Ink ink, const char *name, size_t count,
                         const double *x, double first_x, const double *y);

Series *chart_add_point(Chart *chart, char marker, Ink ink, const char *name, double x, double y);

/* A waterfall: frame and bit error rates as trace `number`, on a log axis that it makes room on. */
void chart_add_error_rates(Chart *chart, const char *name, size_t number, size_t count,
                           const double *x, const double *fer, const double *ber);

/* By x, which a line needs. Points that are not filled in yet must come last. */
void series_sort(Series *series);

Chart chart_copy(const Chart *chart);
void chart_free(Chart *chart);

Axis axis_between(double low, double high, const char *name);

/* For whole numbers from `first` to `last`, with half a step of room at each end. */
Axis axis_of_items(double first, double last, const char *name);

/* Where a value lies along the axis, from 0 to 1. */
double axis_position(const Axis *axis, double value);

/* The least round number (1, 1.5, 2, 3, 4, 5, 6 or 8 times a power of ten) not below `value`. */
double round_ceiling(double value);

/* The largest |y| of all series. */
double chart_peak(const Chart *chart);

enum { MAX_TICKS = 24 };

typedef struct {
    size_t count;
    double values[MAX_TICKS];
    char labels[MAX_TICKS][16];
} Ticks;

/* At most `most` round values. */
Ticks axis_ticks(const Axis *axis, size_t most);

/* The next ink for one of several traces that are peers, and its marker. */
Ink ink_of_trace(size_t index);
char marker_of_trace(size_t index);

/* Appends a row (plot, series, x, y) for every point, adding the columns to an empty table. */
void chart_tabulate(const Chart *chart, Table *table);

#endif
