#include "ui/draw/series.h"

#include <math.h>
#include <stdlib.h>

#include "src/util/memory.h"

/* ---- Lines, stems and rules ---- */

static void draw_braille_line(const Canvas *canvas, const Series *series) {
    ColumnExtent *extents = canvas_trace(canvas, series, 2);
    const int stride = series->kind == SERIES_DOTTED ? 2 : 1;
    for (int column = 0; column < 2 * canvas->area.width; column += stride) {
        const double low = 4.0 * (extents[column].low + 0.5);
        const double high = 4.0 * (extents[column].high + 0.5);
        if (low > high)
            continue;
        const double middle = (low + high) / 2.0;
        const int last = min_int(canvas_floor(fmax(high - 0.5, middle)), 4 * canvas->area.height);
        for (int pixel = max_int(canvas_floor(fmin(low + 0.5, middle)), 0); pixel <= last;
             pixel += stride)
            canvas_dot(canvas, column, pixel, series->ink);
    }
    free(extents);
}

/* A cell has two heights to offer: '_' and '-' for a line, '.' and '\'' for a dotted one. */
static void draw_ascii_line(const Canvas *canvas, const Series *series) {
    ColumnExtent *extents = canvas_trace(canvas, series, 1);
    const bool is_dotted = series->kind == SERIES_DOTTED;
    for (int column = 0; column < canvas->area.width; column++) {
        const ColumnExtent reach = extents[column];
        const double middle = (reach.low + reach.high) / 2.0;
        const int x = canvas->area.x + column;
        if (reach.low > reach.high)
            continue;
        if (reach.high - reach.low < 0.8) {
            const bool is_upper = middle - floor(middle + 0.5) >= (is_dotted ? 0.0 : -0.15);
            canvas_put(
                canvas, x, canvas_row_at(canvas, middle), 0,
                (char)(series->ascii != '\0' ? series->ascii : (is_dotted ? ".'" : "_-")[is_upper]),
                series->ink);
            continue;
        }
        const int top =
            max_int(canvas_row_at(canvas, fmax(reach.high - 0.5, middle)), canvas->area.y);
        const int bottom = min_int(canvas_row_at(canvas, fmin(reach.low + 0.5, middle)),
                                   canvas->area.y + canvas->area.height);
        const size_t slant = bottom - top > 1 || series->ascii == '|' ? 0
                             : reach.rise > 0.0                       ? 1
                                                                      : 2;
        for (int y = top; y <= bottom; y++)
            canvas_put(canvas, x, y, 0, (is_dotted ? ":.." : "|/\\")[slant], series->ink);
    }
    free(extents);
}

void draw_line(const Canvas *canvas, const Series *series) {
    if (canvas->page->is_unicode)
        draw_braille_line(canvas, series);
    else
        draw_ascii_line(canvas, series);
}

/* The zero line runs between the second and third dots of its row. */
static void draw_fine_stems(const Canvas *canvas, const Series *series) {
    const double zero = 4.0 * (canvas_y(canvas, 0.0) + 0.5);
    for (size_t i = 0; i < series->count; i++) {
        const double tip = 4.0 * (canvas_y(canvas, series->y[i]) + 0.5);
        const int column = canvas_floor(2.0 * canvas_x(canvas, series->x[i]));
        const int end = min_int(canvas_floor(fmax(tip, zero) + 0.5), 4 * canvas->area.height);
        for (int pixel = max_int(canvas_floor(fmin(tip, zero) + 0.5), 0);
             pixel < end && column >= 0; pixel++)
            canvas_dot(canvas, column, pixel, series->ink);
    }
}

static void draw_foot(const Canvas *canvas, int x, int y, bool rises, Ink ink) {
    const PageCell *cell = page_cell(canvas->page, x, y);
    const bool has_other =
        cell != NULL &&
        (cell->character == U'\u253c' ||
         (cell->character == (rises ? U'\u252c' : U'\u2534') && cell->style != INK_FAINT));
    canvas_put(canvas, x, y, has_other ? U'\u253c' : rises ? U'\u2534' : U'\u252c', '+', ink);
}

static size_t stems_in_sight(const Canvas *canvas, const Series *series) {
    size_t count = 0;
    for (size_t i = 0; i < series->count; i++)
        count += series->x[i] >= canvas->x.low && series->x[i] <= canvas->x.high;
    return count;
}

void draw_stems(const Canvas *canvas, const Series *series) {
    const int zero = canvas_row(canvas, 0.0);
    const bool has_heads = stems_in_sight(canvas, series) <= (size_t)canvas->area.width;
    if (!has_heads && canvas->page->is_unicode) {
        draw_fine_stems(canvas, series);
        return;
    }
    const char head = (char)(series->marker != '\0' ? series->marker : 'o');
    for (size_t i = 0; i < series->count; i++) {
        const int x = canvas_column(canvas, series->x[i]);
        const int tip = canvas_row(canvas, series->y[i]);
        const int last = min_int(max_int(tip, zero), canvas->area.y + canvas->area.height);
        if (isnan(series->y[i]))
            continue;
        for (int y = max_int(min_int(tip, zero), canvas->area.y); y <= last && tip != zero; y++)
            if (y == zero)
                draw_foot(canvas, x, y, tip < zero, series->ink);
            else
                canvas_put(canvas, x, y, U'\u2502', '|', series->ink);
        if (has_heads)
            canvas_put(canvas, x, tip, (unsigned char)head, head, series->ink | STYLE_BOLD);
    }
}

static bool is_in_legend(const Page *page, int x, int y) {
    for (int near = x - 1; near <= x + 3; near++)
        if (page_cell(page, near, y) != NULL && page_cell(page, near, y)->is_text)
            return true;
    return false;
}

/* It stays behind whatever is there. */
void draw_rule(const Canvas *canvas, const Series *series) {
    const int x = canvas_column(canvas, series->x[0]);
    const bool is_cursor = series->ink != INK_FAINT;
    for (int y = canvas->area.y; y + 1 < canvas->area.y + canvas->area.height; y++) {
        const PageCell *cell = page_cell(canvas->page, x, y);
        if (cell != NULL && !is_in_legend(canvas->page, x, y) &&
            (cell->character == ' ' || (is_cursor && cell->style == INK_FAINT)))
            canvas_put(canvas, x, y, is_cursor ? U'\u2502' : U'\u250a', is_cursor ? '|' : ':',
                       series->ink);
    }
}

/* ---- Bars and filled areas ---- */

enum { WIDEST_BAR = 12 };

typedef enum { SHADE_SOLID, SHADE_LIGHT } Shade;

/* From the x axis' line, which runs through the middle of the last row. */
static void fill_column(const Canvas *canvas, int x, double height, Ink ink, Shade shade) {
    static const char *const ASCII[] = {"   ===###", "   ...:::"};
    static const uint32_t WHOLE[] = {FULL_BLOCK, LIGHT_SHADE};
    const int foot = canvas->area.y + canvas->area.height - 1;
    if (!(height > 0.02))
        return;
    canvas_put(canvas, x, foot,
               height < 0.25          ? U'\u2501'
               : shade == SHADE_LIGHT ? LIGHT_SHADE
                                      : UPPER_HALF,
               (char)(height < 0.5 ? '=' : ASCII[shade][8]), ink);
    const int eighths = canvas_floor(8.0 * fmin(height - 0.5, canvas->area.height) + 0.5);
    for (int row = 0; 8 * row < eighths; row++) {
        int part = min_int(eighths - 8 * row, 8);
        /* The light shade has only whole cells. Over another fill, a part would leave a hole. */
        const PageCell *under = page_cell(canvas->page, x, foot - 1 - row);
        if (under != NULL && under->character == LOWER_EIGHTH + (uint32_t)part - 1)
            canvas_put(canvas, x, foot - 1 - row, ' ', ' ', ink); /* both fills end here */
        if (shade == SHADE_LIGHT || cell_is_filled(under) ||
            (under != NULL && under->character == '#'))
            part = part < 5 ? 0 : 8;
        if (part > 0 && (canvas->page->is_unicode || ASCII[shade][part] != ' '))
            canvas_put(canvas, x, foot - 1 - row,
                       part == 8 ? WHOLE[shade] : LOWER_EIGHTH + (uint32_t)part - 1,
                       ASCII[shade][part], ink);
    }
}

/* Bars of one column each are told apart by a thin gap at the right. */
static void narrow_column(const Canvas *canvas, int x) {
    for (int y = canvas->area.y; y < canvas->area.y + canvas->area.height; y++) {
        PageCell *cell = page_cell(canvas->page, x, y);
        if (cell != NULL && cell->character == FULL_BLOCK)
            cell->character = NARROW_BLOCK;
    }
}

/* Where bars outnumber columns, a column shows the tallest of its share. */
void draw_bars(const Canvas *canvas, const Series *series) {
    const double slot = canvas_x(canvas, 1.0) - canvas_x(canvas, 0.0);
    const int whole = canvas_floor(slot + 1e-9);
    const double width = whole < 2 ? slot : min_int(whole - max_int(whole / 4, 1), WIDEST_BAR);
    double *heights = allocate((size_t)canvas->area.width, sizeof *heights);
    for (size_t i = 0; i < series->count; i++) {
        const double left = canvas_x(canvas, series->x[i]) - width / 2.0 + 0.5 - 1e-6;
        if (series->x[i] < canvas->x.low || series->x[i] > canvas->x.high)
            continue;
        const int first = min_int(canvas_floor(left), canvas->area.width - 1);
        const int end = min_int(max_int(canvas_floor(left + width), first + 1), canvas->area.width);
        for (int column = max_int(first, 0); column < end; column++)
            heights[column] = fmax(heights[column], canvas_y(canvas, series->y[i]));
    }
    for (int column = 0; column < canvas->area.width; column++)
        fill_column(canvas, canvas->area.x + column, heights[column], series->ink, SHADE_SOLID);
    for (size_t i = 0; fabs(slot - 1.0) < 1e-6 && i < series->count; i++) {
        const int end = canvas_floor(canvas_x(canvas, series->x[i]) + width / 2.0 + 0.5 - 1e-6);
        if (end > 0 && end <= canvas->area.width)
            narrow_column(canvas, canvas->area.x + end - 1);
    }
    free(heights);
}

void draw_area(const Canvas *canvas, const Series *series) {
    ColumnExtent *extents = canvas_trace(canvas, series, 1);
    for (int column = 0; column < canvas->area.width; column++)
        if (extents[column].low <= extents[column].high)
            fill_column(canvas, canvas->area.x + column,
                        (extents[column].low + extents[column].high) / 2.0, series->ink,
                        SHADE_SOLID);
    free(extents);
}

void draw_steps(const Canvas *canvas, const Series *series) {
    size_t step = 0;
    bool is_light = false;
    for (int column = 0; column < canvas->area.width && series->count > 1; column++) {
        bool is_new_step = false;
        for (; step + 2 < series->count && canvas_x(canvas, series->x[step + 1]) <= column + 0.5;
             step++)
            is_new_step |= series->x[step] == series->x[step + 1];
        is_light ^= is_new_step;
        fill_column(canvas, canvas->area.x + column, canvas_y(canvas, series->y[step]), series->ink,
                    is_light ? SHADE_LIGHT : SHADE_SOLID);
    }
}

/* ---- Markers ---- */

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

static bool is_line_of(const Series *line, const Series *marks) {
    return line == marks ? marks->kind != SERIES_POINTS
                         : marks->kind == SERIES_POINTS && !marks->is_isolated &&
                               (line->kind == SERIES_LINE || line->kind == SERIES_DOTTED) &&
                               (line->ink == marks->ink ||
                                (marks->marker == '@' && line->kind == SERIES_LINE));
}

/* A mark takes a whole column, so it keeps its distance from its line at that column's middle. A
 * distance that is too small to be drawn must not tip it into another row. */
static double marker_height(const Canvas *canvas, const Chart *chart, const Series *marks,
                            size_t index, double finest) {
    const double x = canvas_x(canvas, marks->x[index]);
    const double y = canvas_y(canvas, marks->y[index]);
    double nearest = 1.0;
    double height = y;
    for (const Series *line = chart->series; line < chart->series + chart->series_count; line++) {
        if (!is_line_of(line, marks))
            continue;
        const double offset = y - height_of(canvas, line, x);
        const double middle = height_of(canvas, line, floor(x - 1e-9) + 0.5);
        if (fabs(offset) < nearest && !isnan(middle)) {
            nearest = fabs(offset);
            height = middle + (nearest < finest ? 0.0 : offset);
        }
    }
    return height;
}

bool marks_are_dots(const Page *page, const Chart *chart, const Series *series) {
    bool has_line = false;
    for (size_t i = 0; i < chart->series_count; i++)
        has_line |= is_line_of(&chart->series[i], series);
    return page->is_unicode && series->kind == SERIES_POINTS && series->marker == 'o' &&
           series->gaps != NULL && has_line;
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
    const double height =
        marker_height(canvas, chart, series, index, canvas->page->is_unicode ? 0.15 : 0.3);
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
