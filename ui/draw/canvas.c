#include "ui/draw/canvas.h"

#include "src/util/memory.h"

#include <math.h>

double canvas_x(const Canvas *canvas, double value) {
    const double position = axis_position(&canvas->x, value);
    return canvas->x.is_whole ? position * canvas->area.width
                              : 0.5 + position * (canvas->area.width - 1);
}

double canvas_y(const Canvas *canvas, double value) {
    return axis_position(&canvas->y, value) * (canvas->area.height - 1);
}

int canvas_floor(double value) {
    return (int)floor(fmin(fmax(value, -1e6), 1e6));
}

int canvas_column(const Canvas *canvas, double value) {
    return canvas->area.x + canvas_floor(canvas_x(canvas, value) - 1e-9);
}

int canvas_row_at(const Canvas *canvas, double height) {
    return canvas->area.y + canvas->area.height - 1 - canvas_floor(height + 0.5);
}

int canvas_row(const Canvas *canvas, double value) {
    return canvas_row_at(canvas, canvas_y(canvas, value));
}

void canvas_put(const Canvas *canvas, int x, int y, uint32_t unicode, char ascii, Style style) {
    if (rect_contains(canvas->area, x, y))
        page_put(canvas->page, x, y, unicode, ascii, style);
}

static void extend(ColumnExtent *reach, double from, double to) {
    reach->low = fmin(reach->low, fmin(from, to));
    reach->high = fmax(reach->high, fmax(from, to));
    reach->rise += to - from;
}

ColumnExtent *canvas_trace(const Canvas *canvas, const Series *series, int per_cell) {
    const int columns = canvas->area.width * per_cell;
    ColumnExtent *extents = allocate((size_t)columns, sizeof *extents);
    for (int column = 0; column < columns; column++)
        extents[column] = (ColumnExtent){(double)INFINITY, -(double)INFINITY, 0.0};
    double last_x = (double)NAN;
    double last_y = 0.0;
    for (size_t i = 0; i < series->count; i++) {
        const double x = canvas_x(canvas, series->x[i]) * per_cell;
        const double y = canvas_y(canvas, series->y[i]);
        if (!isfinite(x) || !isfinite(y))
            continue;
        const double slope = x > last_x ? (y - last_y) / (x - last_x) : 0.0;
        for (int column = max_int(canvas_floor(last_x), 0);
             !isnan(last_x) && column <= min_int(canvas_floor(x), columns - 1); column++) {
            const double left = last_y + slope * (fmax(column, last_x) - last_x);
            const double right = x > last_x ? last_y + slope * (fmin(column + 1, x) - last_x) : y;
            extend(&extents[column], left, right);
        }
        last_x = x;
        last_y = y;
    }
    return extents;
}

bool cell_is_filled(const PageCell *cell) {
    return cell != NULL && cell->character > LOWER_EIGHTH + 3 &&
           cell->character <= LOWER_EIGHTH + 7;
}

uint32_t braille_bit(int column, int pixel) {
    static const uint32_t DOTS[4][2] = {{0x40, 0x80}, {0x04, 0x20}, {0x02, 0x10}, {0x01, 0x08}};
    return DOTS[pixel % 4][column % 2];
}

void canvas_dot(const Canvas *canvas, int column, int pixel, Ink ink) {
    const int x = canvas->area.x + column / 2;
    const int y = canvas->area.y + canvas->area.height - 1 - pixel / 4;
    const PageCell *cell = page_cell(canvas->page, x, y);
    if (pixel < 0 || cell == NULL)
        return;
    const bool has_dots = (cell->character & ~0xffU) == BRAILLE;
    /* Over a filled cell the dots are cut out of the fill, which so keeps its shape. */
    const bool is_filled = cell_is_filled(cell) || (has_dots && (cell->style & STYLE_REVERSE));
    canvas_put(canvas, x, y, (has_dots ? cell->character : BRAILLE) | braille_bit(column, pixel),
               '.', is_filled ? cell->style | STYLE_REVERSE : (Style)ink);
}
