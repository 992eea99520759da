#include "ui/draw/series.h"

#include <math.h>
#include <stdlib.h>

static void draw_braille_line(const Canvas *canvas, const Series *series) {
    Reach *reaches = canvas_trace(canvas, series, 2);
    const int stride = series->kind == SERIES_DOTTED ? 2 : 1;
    for (int column = 0; column < 2 * canvas->area.width; column += stride) {
        const double low = 4.0 * (reaches[column].low + 0.5);
        const double high = 4.0 * (reaches[column].high + 0.5);
        if (low > high)
            continue;
        const double middle = (low + high) / 2.0;
        const int last = min_int(canvas_floor(fmax(high - 0.5, middle)), 4 * canvas->area.height);
        for (int pixel = max_int(canvas_floor(fmin(low + 0.5, middle)), 0); pixel <= last;
             pixel += stride)
            canvas_dot(canvas, column, pixel, series->ink);
    }
    free(reaches);
}

/* A cell has two heights to offer: '_' and '-' for a line, '.' and '\'' for a dotted one. */
static void draw_ascii_line(const Canvas *canvas, const Series *series) {
    Reach *reaches = canvas_trace(canvas, series, 1);
    const bool is_dotted = series->kind == SERIES_DOTTED;
    for (int column = 0; column < canvas->area.width; column++) {
        const Reach reach = reaches[column];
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
        const size_t slant = bottom - top > 1 ? 0 : reach.rise > 0.0 ? 1 : 2;
        for (int y = top; y <= bottom; y++)
            canvas_put(canvas, x, y, 0, (is_dotted ? ":.." : "|/\\")[slant], series->ink);
    }
    free(reaches);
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
