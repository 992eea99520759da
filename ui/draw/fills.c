#include "ui/draw/series.h"

#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>

enum { WIDEST_BAR = 12 };

typedef enum { SHADE_SOLID, SHADE_LIGHT, SHADE_HATCHED } Shade;

/* From the x axis' line, which runs through the middle of the last row. */
static void fill_column(const Canvas *canvas, int x, double height, Ink ink, Shade shade) {
    static const char *const ASCII[] = {"   ===###", "   ...:::", "    /////"};
    static const uint32_t WHOLE[] = {U'\u2588', U'\u2592', U'\u2591'};
    const int foot = canvas->area.y + canvas->area.height - 1;
    if (!(height > 0.02))
        return;
    canvas_put(canvas, x, foot, height < 0.25 ? U'\u2501' : U'\u2580',
               (char)(height < 0.5 ? '=' : ASCII[shade][8]), ink);
    const int eighths = canvas_floor(8.0 * fmin(height - 0.5, canvas->area.height) + 0.5);
    for (int row = 0; 8 * row < eighths; row++) {
        int part = min_int(eighths - 8 * row, 8);
        /* Over another fill, part of a cell would leave a hole. */
        const PageCell *under = page_cell(canvas->page, x, foot - 1 - row);
        const bool is_over_fill =
            cell_is_filled(under) ||
            (under != NULL && (under->character == '#' || under->character == '/' ||
                               under->character == WHOLE[SHADE_HATCHED]));
        if (is_over_fill || shade == SHADE_HATCHED)
            part = part < (is_over_fill ? 6 : 4) ? 0 : 8;
        if (part > 0 && (canvas->page->is_unicode || ASCII[shade][part] != ' '))
            canvas_put(canvas, x, foot - 1 - row,
                       part == 8 ? WHOLE[shade] : LOWER_EIGHTH + (uint32_t)part - 1,
                       ASCII[shade][part], ink);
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
    free(heights);
}

void draw_area(const Canvas *canvas, const Series *series) {
    Reach *reaches = canvas_trace(canvas, series, 1);
    for (int column = 0; column < canvas->area.width; column++)
        if (reaches[column].low <= reaches[column].high)
            fill_column(canvas, canvas->area.x + column,
                        (reaches[column].low + reaches[column].high) / 2.0, series->ink,
                        series->ascii == '/' ? SHADE_HATCHED : SHADE_SOLID);
    free(reaches);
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

/* The mean weight in a cell, from a few places in it. */
static double weight_in(const Canvas *canvas, const Series *series, int column, int row) {
    enum { PLACES = 4 };
    const size_t rows = series->count / series->columns;
    const double x = axis_value(&canvas->x, (double)column / (canvas->area.width - 1));
    const double across = round((x - series->x[0]) / (series->x[1] - series->x[0]));
    double sum = 0.0;
    for (int place = 0; place < PLACES && across >= 0.0 && across < (double)series->columns;
         place++) {
        const double y = axis_value(&canvas->y, (row + (place + 0.5) / PLACES - 0.5) /
                                                    (canvas->area.height - 1));
        const double up = round((y - series->y[0]) / (series->y[series->columns] - series->y[0]));
        sum += up >= 0.0 && up < (double)rows
                   ? (double)series->weights[(size_t)up * series->columns + (size_t)across]
                   : 0.0;
    }
    return sum / PLACES;
}

void draw_density(const Canvas *canvas, const Series *series) {
    static const uint32_t SHADES[] = {' ', U'\u00b7', U'\u2591', U'\u2592', U'\u2593', U'\u2588'};
    const Rect area = canvas->area;
    double heaviest = 1e-9;
    for (int i = 0; i < area.width * area.height; i++)
        heaviest = fmax(heaviest, weight_in(canvas, series, i % area.width, i / area.width));
    for (int i = 0; i < area.width * area.height; i++) {
        const int shade =
            (int)(5.99 *
                  pow(weight_in(canvas, series, i % area.width, i / area.width) / heaviest, 0.7));
        if (shade > 0)
            canvas_put(canvas, area.x + i % area.width, area.y + area.height - 1 - i / area.width,
                       SHADES[shade], " .:+*#"[shade], series -> ink);
    }
}
