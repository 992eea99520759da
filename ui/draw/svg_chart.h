/* The parts that svg_chart.c and svg_legend.c share to write one chart of a slide. */
#ifndef ISILAB_UI_DRAW_SVG_CHART_H
#define ISILAB_UI_DRAW_SVG_CHART_H

#include "ui/draw/svg.h"

enum { FONT = 18, TITLE_FONT = 21 };

#define CHARACTER_WIDTH (0.6 * FONT)

typedef struct {
    const Chart *chart;
    Box area; /* inside the axes */
    Text *svg;
} Plot;

/* Kept finite and near, since renderers give up on paths that run off to infinity. */
double pixel_x(const Plot *plot, double value);
double pixel_y(const Plot *plot, double value);

void svg_write_text(Text *svg, double x, double y, const char *attributes, const char *text);
void svg_write_marker(Text *svg, char marker, double x, double y, Ink ink);

/* A short piece of the series, for the legend. */
void svg_write_sample(Text *svg, const Series *series, double x, double y);

/* These two are in svg_legend.c. A legend that needs room outside the plot takes it from the plot's
 * area: at the right, or at the top, where it goes in `box`. */
void svg_write_legend(Plot *plot, Box box);
void svg_write_named_points(const Plot *plot);

#endif
