/* A canvas is the area inside a plot's axes. It converts data values to character cells.
 *
 * The low end of the y axis lies at the middle of the area's last row, which is also the x axis'
 * line, and the high end at the middle of its first. So a tick's label is level with its value. */
#ifndef ISILAB_UI_DRAW_CANVAS_H
#define ISILAB_UI_DRAW_CANVAS_H

#include "src/report/chart.h"
#include "ui/draw/page.h"

typedef struct {
    Page *page;
    Rect area;
    Axis x, y;
    bool spares_edges; /* it draws nothing over a cell in which a bar ends */
} Canvas;

/* In cells from the area's left edge, and from the middle of its last row upwards. */
double canvas_x(const Canvas *canvas, double value);
double canvas_y(const Canvas *canvas, double value);

/* The page's column and row for a value. */
int canvas_column(const Canvas *canvas, double value);
int canvas_row(const Canvas *canvas, double value);

/* The row for a height in the units of canvas_y. */
int canvas_row_at(const Canvas *canvas, double height);

/* Rounds down to an int. A huge value or NaN becomes one that is far enough outside to be clipped.
 */
int canvas_floor(double value);

enum { BRAILLE = 0x2800, LIGHT_SHADE = 0x2592 };
enum { UPPER_HALF = 0x2580, LOWER_EIGHTH = 0x2581, FULL_BLOCK = 0x2588, NARROW_BLOCK = 0x258a };

/* These two are clipped to the area. A cell has 2 by 4 dots, counted from the lower left. */
void canvas_put(const Canvas *canvas, int x, int y, uint32_t unicode, char ascii, Style style);
void canvas_dot(const Canvas *canvas, int column, int pixel, Ink ink);

/* The bit of a braille character that shows this dot. */
uint32_t braille_bit(int column, int pixel);

/* Whether a block character fills most of the cell, which may be null. */
bool cell_is_filled(const PageCell *cell);

/* The heights that a line covers in one column of pixels, in the units of canvas_y. */
typedef struct {
    double low, high;
    double rise; /* from its left edge to its right */
} ColumnExtent;

/* Joins the points, which run left to right, with straight lines. The caller frees the array. */
ColumnExtent *canvas_trace(const Canvas *canvas, const Series *series, int per_cell);

/* ---- Scales ---- */

/* Fits a plot's axes to character cells, so that equal steps in value are equal steps on the
 * screen. */

/* Widens the axis, as little as it can, until every tick is in the middle of one of so many rows.
 */
Axis scale_to_rows(Axis axis, int rows, Ticks *ticks);

/* Adds items at both ends of an axis of items, but none before `first`, if that spaces them evenly
 * over so many columns. */
Axis scale_to_even_items(Axis axis, int columns, double first);

/* The columns to use out of so many, for ticks that are evenly spaced. The axis may grow by
 * part of a column. */
int scale_to_columns(Axis *axis, int columns, Ticks *ticks);

#endif
