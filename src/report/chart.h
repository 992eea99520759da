/* What a plot shows, apart from how it is drawn. */
#ifndef ISILAB_SRC_REPORT_CHART_H
#define ISILAB_SRC_REPORT_CHART_H

#include "src/report/axis.h"
#include "src/report/table.h"
#include "src/simulation/gap.h"

enum { MAX_SERIES = 40 };

typedef enum {
    SERIES_LINE,
    SERIES_DOTTED,
    SERIES_POINTS,
    SERIES_BARS,    /* at whole x */
    SERIES_STEMS,   /* from 0 */
    SERIES_AREA,    /* filled under a line */
    SERIES_STEPS,   /* filled: y[i] from x[i] to x[i+1]; the shade changes at a repeated x */
    SERIES_DENSITY, /* an even grid of points, row by row, shaded by their weights */
    SERIES_RULE     /* a vertical line at x[0] */
} SeriesKind;

/* A role, which the screen and SVG each turn into a colour. */
typedef enum { INK_PLAIN, INK_FAINT, INK_1, INK_2, INK_3, INK_4, INK_5, INK_ALERT, INK_COUNT } Ink;

/* What a view prints as data need not be all that it draws. */
typedef enum { ROLE_BOTH, ROLE_DATA, ROLE_PICTURE } Role;

typedef struct {
    SeriesKind kind;
    Ink ink;
    Role role;
    bool stands_alone; /* its marks belong to no line, however near one */
    char marker; /* for points. On a line it marks the trace, so that colour is not the only cue */
    char ascii;  /* what a line is made of in ASCII, or '/' for a hatched area; 0 for the usual */
    char name[48];  /* for the legend; empty for none */
    char alias[48]; /* for the cursor, if there is no name */
    size_t count;
    double *x, *y;       /* a NaN is passed over */
    Standing *standings; /* for a total rate: each point in every measure; otherwise null */
    float *weights;      /* of a density, which has so many columns */
    size_t columns;
    Measure measure; /* that y is in */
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

/* Starts zeroed. */
typedef struct {
    Label title;
    Label short_title; /* where that does not fit; may be empty */
    Axis x, y;
    double focus; /* the x to zoom about, with `has_focus` */
    bool has_focus;
    bool has_own_lens;         /* its maker has turned and zoomed it already */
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

void series_put(Series *series, size_t index, double x, Standing standing);

/* Names it for the cursor alone. */
Series *series_call(Series *series, const char *alias);

/* For a density: how dark each weight is, from 0 to 1, is the root of its share of this. */
double series_heaviest(const Series *series);

/* Half the width of a point's interval, or NaN. */
double series_error(const Series *series, size_t index);

/* A waterfall: frame and bit error rates as trace `number`, on a log axis that it makes room on. */
void chart_add_error_rates(Chart *chart, const char *name, size_t number, size_t count,
                           const double *x, const double *fer, const double *ber);

/* By x, which a line needs. Points that are not filled in yet must come last. */
void series_sort(Series *series);

Chart chart_copy(const Chart *chart);
void chart_free(Chart *chart);

/* The largest |y| of all series. */
double chart_peak(const Chart *chart);

/* The next ink for one of several traces that are peers, and its marker. */
Ink ink_of_trace(size_t index);
char marker_of_trace(size_t index);

/* Appends a row (plot, series, x, y) for every point, adding the columns to an empty table. */
void chart_tabulate(const Chart *chart, Table *table);

#endif
