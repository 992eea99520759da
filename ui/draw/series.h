/* Draws each kind of data series on a canvas: lines, stems, bars, areas and markers. */
#ifndef ISILAB_UI_DRAW_SERIES_H
#define ISILAB_UI_DRAW_SERIES_H

#include "ui/draw/canvas.h"

void draw_line(const Canvas *canvas, const Series *series);
void draw_stems(const Canvas *canvas, const Series *series);
void draw_rule(const Canvas *canvas, const Series *series);

void draw_bars(const Canvas *canvas, const Series *series);
void draw_area(const Canvas *canvas, const Series *series);
void draw_steps(const Canvas *canvas, const Series *series);

/* This is in traces.c. The histogram is a SERIES_DENSITY of the same traces, and sets their
 * brightness. */
void draw_traces(const Canvas *canvas, const Series *series, const Series *histogram);

/* These two are in stairs.c. */
void draw_gap(const Canvas *canvas, const Series *series);
void draw_stairs(const Canvas *canvas, const Series *series);

/* This is in named_points.c. It draws each series that is named in place. A mark that would touch
 * another moves aside. A series whose name finds no room becomes `is_crowded`. */
void draw_named_points(const Canvas *canvas, Chart *chart);

/* Draws a series' points, or the markers that tell its line from others. Each is placed on the line
 * that it belongs to, as that line is drawn. */
void draw_marks(const Canvas *canvas, const Chart *chart, const Series *series);

/* Whether the markers are drawn in braille dots, which place them more finely than a letter. */
bool marks_are_dots(const Page *page, const Chart *chart, const Series *series);

#endif
