#include "ui/draw/series.h"

#include <math.h>

/* The height of a line at a place, both in the canvas's units. NaN beyond its ends. */
static double height_of(const Canvas *canvas, const Series *line, double place) {
    double last_x = (double)NAN;
    double last_y = (double)NAN;
    for (size_t i = 0; i < line->count; i++) {
        const double x = canvas_x(canvas, line->x[i]);
        const double y = canvas_y(canvas, line->y[i]);
        if (fabs(x - place) < 1e-9 && isfinite(y))
            return y;
        if (!isfinite(x) || !isfinite(y))
            continue;
        if (last_x < place && place < x)
            return last_y + (y - last_y) * (place - last_x) / (x - last_x);
        last_x = x;
        last_y = y;
    }
    return (double)NAN;
}

static bool may_carry(const Series *line, const Series *marks) {
    return line == marks ? marks->kind != SERIES_POINTS
                         : marks->kind == SERIES_POINTS && !marks->stands_alone &&
                               (line->kind == SERIES_LINE || line->kind == SERIES_DOTTED) &&
                               (line->ink == marks->ink ||
                                (marks->marker == '@' && line->kind == SERIES_LINE));
}

/* A mark takes a whole column, so it keeps its distance from its line at that column's middle. A
 * distance that is too small to be drawn must not tip it into another row. */
static double seat(const Canvas *canvas, const Chart *chart, const Series *marks, size_t index,
                   double finest) {
    const double x = canvas_x(canvas, marks->x[index]);
    const double y = canvas_y(canvas, marks->y[index]);
    double nearest = 1.0;
    double seated = y;
    for (const Series *line = chart->series; line < chart->series + chart->series_count; line++) {
        if (!may_carry(line, marks))
            continue;
        const double offset = y - height_of(canvas, line, x);
        const double middle = height_of(canvas, line, floor(x - 1e-9) + 0.5);
        if (fabs(offset) < nearest && !isnan(middle)) {
            nearest = fabs(offset);
            seated = middle + (nearest < finest ? 0.0 : offset);
        }
    }
    return seated;
}

bool marks_are_dots(const Page *page, const Chart *chart, const Series *series) {
    bool has_line = false;
    for (size_t i = 0; i < chart->series_count; i++)
        has_line |= may_carry(&chart->series[i], series);
    return page->is_unicode && series->kind == SERIES_POINTS && series->marker == 'o' &&
           series->standings != NULL && has_line;
}

static void draw_interval(const Canvas *canvas, const Series *series, size_t index, double height) {
    const double y = series->y[index];
    const double reach = canvas_y(canvas, y + series_error(series, index)) - canvas_y(canvas, y);
    const int x = canvas_column(canvas, series->x[index]);
    if (!(reach >= 0.6))
        return;
    const int top = canvas_row_at(canvas, height + reach);
    const int bottom = canvas_row_at(canvas, height - reach);
    for (int row = max_int(top, canvas->area.y);
         row <= min_int(bottom, canvas->area.y + canvas->area.height); row++)
        canvas_put(canvas, x, row,
                   row == top      ? U'\u252c'
                   : row == bottom ? U'\u2534'
                                   : U'\u2502',
                   '|', series->ink);
}

static void draw_mark(const Canvas *canvas, const Chart *chart, const Series *series,
                      size_t index) {
    const bool is_dot = marks_are_dots(canvas->page, chart, series);
    const double height = seat(canvas, chart, series, index, canvas->page->is_unicode ? 0.15 : 0.3);
    const int x = canvas_column(canvas, series->x[index]);
    const int y = canvas_row_at(canvas, height);
    if (!isfinite(height) || !rect_contains(canvas->area, x, y))
        return;
    draw_interval(canvas, series, index, height);
    if (!is_dot) {
        canvas_put(canvas, x, y, (unsigned char)series->marker, series->marker,
                   series->ink | STYLE_BOLD |
                       (cell_is_filled(page_cell(canvas->page, x, y)) ? STYLE_REVERSE : 0));
        return;
    }
    for (int dot = 0; dot < 6; dot++)
        canvas_dot(canvas, 2 * (x - canvas->area.x) + dot % 2,
                   canvas_floor(4.0 * (height + 0.5)) - 1 + dot / 2, series->ink);
}

void draw_marks(const Canvas *canvas, const Chart *chart, const Series *series) {
    for (size_t i = 0; series->kind == SERIES_POINTS && i < series->count; i++)
        draw_mark(canvas, chart, series, i);
    const bool is_line = series->kind == SERIES_LINE || series->kind == SERIES_DOTTED;
    /* Lines that run together get their marks at different points. */
    size_t known = series->count;
    while (known > 0 && !(axis_position(&chart->y, series->y[known - 1]) <= 1.0 + 1e-9))
        known--;
    const size_t shift = chart->series_count > 6 ? (size_t)(series - chart->series) % 3 : 0;
    for (size_t twelfth = 6; is_line && series->marker != '\0' && known > 0 && twelfth <= 12;
         twelfth += 3)
        draw_mark(canvas, chart, series, (known - 1) * (twelfth - shift) / 12);
}
