/* The inside of a plot, and the marks that a series makes on it.
 *
 * The low end of the y axis lies at the middle of the area's last row, which is also the x axis'
 * line, and the high end at the middle of its first. So a tick's label is level with its value. */
#ifndef ISILAB_UI_DRAW_CANVAS_H
#define ISILAB_UI_DRAW_CANVAS_H

#include "ui/draw/page.h"

typedef struct {
    Page *page;
    Rect area;
    Axis x, y;
} Canvas;

/* In cells from the area's left edge, and from the middle of its last row upwards. */
double canvas_x(const Canvas *canvas, double value);
double canvas_y(const Canvas *canvas, double value);

/* The page's column and row for a value. */
int canvas_column(const Canvas *canvas, double value);
int canvas_row(const Canvas *canvas, double value);

void canvas_draw(const Canvas *canvas, const Series *series);

/* The series' sign in a legend, two columns wide. */
void canvas_draw_sample(Page *page, int x, int y, const Series *series);

#endif
