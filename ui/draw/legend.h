/* Draws a chart's legend, which says what each series is. */
#ifndef ISILAB_UI_DRAW_LEGEND_H
#define ISILAB_UI_DRAW_LEGEND_H

#include "ui/draw/canvas.h"

/* In a corner of the drawn plot, which it notes in the chart. False if none is free. */
bool legend_draw_inside(const Canvas *canvas, Chart *chart);

/* Side by side in the rectangle. Returns the rows that this takes; with `is_drawn` false it only
 * counts them. */
int legend_draw_outside(Page *page, Rect rect, const Chart *chart, bool is_drawn);

#endif
