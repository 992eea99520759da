/* Draws a chart's legend, which says what each series is. */
#ifndef ISILAB_UI_DRAW_LEGEND_H
#define ISILAB_UI_DRAW_LEGEND_H

#include "ui/draw/canvas.h"

/* In a corner of the drawn plot, which it notes in the chart. False if none is free. */
bool legend_draw_inside(const Canvas *canvas, Chart *chart);

/* Gives the series their short names. */
void legend_shorten(Chart *chart);

/* The width and height of the legend with one entry in each row. */
Rect legend_size(const Page *page, const Chart *chart);

/* In the rectangle at the plot's right, each entry as near as it can be to the end of its line. */
void legend_draw_beside(const Canvas *canvas, const Chart *chart, Rect rect);

/* Side by side in the rectangle. Returns the rows that this takes; with `is_drawn` false it only
 * counts them. */
int legend_draw_outside(Page *page, Rect rect, const Chart *chart, bool is_drawn);

#endif
