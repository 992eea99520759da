/* The inside of a plot.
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

/* The row for a height in the units of canvas_y. */
int canvas_row_at(const Canvas *canvas, double height);

/* Far enough outside to be clipped, near enough to fit an int. NaN is outside too. */
int canvas_floor(double value);

enum { BRAILLE = 0x2800, LOWER_EIGHTH = 0x2581 };

/* These two are clipped to the area. A cell has 2 by 4 dots, counted from the lower left. */
void canvas_put(const Canvas *canvas, int x, int y, uint32_t unicode, char ascii, Style style);
void canvas_dot(const Canvas *canvas, int column, int pixel, Ink ink);

/* Whether a block fills most of it. It may be null. */
bool cell_is_filled(const PageCell *cell);

/* What a line covers in one column of pixels, in the units of canvas_y. */
typedef struct {
    double low, high;
    double rise; /* from its left edge to its right */
} Reach;

/* Joins the points, which run left to right, with straight lines. The caller frees the array. */
Reach *canvas_trace(const Canvas *canvas, const Series *series, int per_cell);

#endif
