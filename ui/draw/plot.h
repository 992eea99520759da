/* A chart in characters: title, axes, ticks, series and legend. */
#ifndef ISILAB_UI_DRAW_PLOT_H
#define ISILAB_UI_DRAW_PLOT_H

#include "ui/draw/canvas.h"

/* Draws the chart and hands it to the page, leaving *chart empty. Returns where its data went. */
Canvas plot_draw(Page *page, Rect rect, Chart *chart);

/* Makes a click inside the plot run `command` with the x under the pointer. */
void plot_make_clickable(const Canvas *canvas, const char *command, double quantum);

#endif
