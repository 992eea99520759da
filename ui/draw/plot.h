/* Draws a chart in characters, with its title, axes, ticks, series and legend. */
#ifndef ISILAB_UI_DRAW_PLOT_H
#define ISILAB_UI_DRAW_PLOT_H

#include "ui/draw/canvas.h"

/* Draws the chart and hands it to the page, leaving *chart empty. Returns where its data went. */
Canvas plot_draw(Page *page, Rect rect, Chart *chart);

/* The rows that a plot in this rectangle has for its data, and the columns that it needs besides.
 */
int plot_rows(Rect rect);
int plot_margin(Rect rect, const Axis *y);

/* Makes a click inside the plot run `command` with the x under the pointer. */
void plot_make_clickable(const Canvas *canvas, const char *command, double quantum);

/* Draws the values under the cursor, if a plot on the page has one. */
void plot_draw_reading(Page *page, Rect rect);

#endif
