#include "ui/draw/plot.h"

#include "src/base/memory.h"

#include <math.h>
#include <string.h>

enum { COLUMNS_PER_TICK = 6 };

/* Raises the top of the axis a little, where that puts the ticks a whole number of rows apart. */
static Axis align_to_rows(Axis axis, Ticks *ticks, int rows) {
    if (axis.is_log || ticks->count < 2)
        return axis;
    const double step = ticks->values[1] - ticks->values[0];
    const double rows_per_step = rows * (step / (axis.high - axis.low));
    const double stretch = rows_per_step / floor(rows_per_step + 1e-9);
    if (rows_per_step >= 1.0 && stretch < 1.26 && ticks->values[0] == axis.low &&
        axis.low != -axis.high) {
        axis.high = axis.low + (axis.high - axis.low) * stretch;
        *ticks = axis_ticks(&axis, (size_t)((axis.high - axis.low) / step + 1.001));
    }
    return axis;
}

/* Items a whole number of columns apart look even. */
static int align_to_columns(const Axis *axis, int columns) {
    const double items = axis->high - axis->low;
    if (!axis->is_whole || items > columns)
        return columns;
    const int even = columns / (int)items * (int)items;
    return 3 * even >= 2 * columns ? even : columns;
}

static void draw_y_axis(const Canvas *canvas, const Ticks *ticks) {
    const Rect area = canvas->area;
    const int bottom = area.y + area.height - 1;
    const int zero = canvas->y.low < 0.0 && canvas->y.high > 0.0 && canvas->x.is_whole
                         ? canvas_row(canvas, 0.0)
                         : bottom;
    for (int y = area.y; y < bottom; y++)
        page_put(canvas->page, area.x - 1, y, U'\u2502', '|', INK_FAINT);
    for (size_t i = 0; i < ticks->count; i++) {
        const int y = canvas_row(canvas, ticks->values[i]);
        page_text(canvas->page, area.x - 1 - (int)strlen(ticks->labels[i]), y, INK_PLAIN,
                  ticks->labels[i]);
        page_put(canvas->page, area.x - 1, y, U'\u2524', '+', INK_FAINT);
    }
    page_put(canvas->page, area.x - 1, bottom, U'\u2514', '+', INK_FAINT);
    for (int x = area.x; x < area.x + area.width; x++) {
        page_put(canvas->page, x, bottom, U'\u2500', '-', INK_FAINT);
        page_put(canvas->page, x, max_int(zero, area.y), U'\u2500', '-', INK_FAINT);
    }
}

/* The axis' name goes on a row of its own if there is one, or else after the last label. */
static void draw_x_axis(const Canvas *canvas, Rect rect) {
    const Rect area = canvas->area;
    const int y = area.y + area.height;
    const int name_width = (int)strlen(canvas->x.name);
    const int per_tick =
        canvas->x.is_whole && canvas->x.high < 21.0 && canvas->x.low > -10.0 ? 3 : COLUMNS_PER_TICK;
    const int most = area.width / per_tick + !canvas->x.is_whole;
    const Ticks ticks = axis_ticks(&canvas->x, (size_t)most);
    int free_from = rect.x;
    for (size_t i = 0; i < ticks.count; i++) {
        const int column = canvas_column(canvas, ticks.values[i]);
        const int width = (int)strlen(ticks.labels[i]);
        const int x = min_int(column - (width - 1) / 2, rect.x + rect.width - width);
        if (x < free_from)
            continue;
        free_from = page_text(canvas->page, x, y, INK_PLAIN, ticks.labels[i]) + 1;
        if (!canvas->x.is_whole || area.width < canvas->x.high - canvas->x.low)
            page_put(canvas->page, column, y - 1, U'\u252c', '+', INK_FAINT);
    }
    if (y + 1 < rect.y + rect.height)
        page_text_within(canvas->page, area.x + max_int(area.width - name_width, 0) / 2, y + 1,
                         area.width, INK_FAINT, canvas->x.name);
}

static void draw_legend(const Canvas *canvas, const Chart *chart) {
    const Rect area = canvas->area;
    int width = 0;
    int entries = 0;
    bool has_fill = false;
    for (size_t i = 0; i < chart->series_count; i++) {
        has_fill |= chart->series[i].kind == SERIES_STEPS;
        width = max_int(width, page_text_width(canvas->page, chart->series[i].name));
        entries += chart->series[i].name[0] != '\0';
    }
    width = min_int(width, area.width - 4);
    const int x = legend_is_right(chart->legend) ? area.x + area.width - width - 3 : area.x + 1;
    int y =
        legend_is_low(chart->legend) ? max_int(area.y + area.height - 1 - entries, area.y) : area.y;
    for (size_t i = 0; i < chart->series_count && y < area.y + area.height - 1; i++) {
        if (chart->series[i].name[0] == '\0')
            continue;
        if (has_fill)
            page_clear(canvas->page, (Rect){x, y, width + 3, 1});
        canvas_draw_sample(canvas->page, x, y, &chart->series[i]);
        page_put(canvas->page, x + 2, y, ' ', ' ', INK_PLAIN);
        page_text_within(canvas->page, x + 3, y++, width, INK_PLAIN, chart->series[i].name);
    }
}

int plot_rows(Rect rect) {
    return rect.height - (rect.height >= 12 ? 3 : 2);
}

static Axis fit_y_axis(Rect rect, const Axis *axis, Ticks *ticks) {
    const int rows = plot_rows(rect);
    *ticks = axis_ticks(axis, (size_t)max_int(rows > 24 ? rows / 3 : (rows + 1) / 2, 3));
    return align_to_rows(*axis, ticks, rows - 1);
}

int plot_margin(Rect rect, const Axis *y) {
    Ticks ticks;
    int widest = 3;
    fit_y_axis(rect, y, &ticks);
    for (size_t i = 0; i < ticks.count; i++)
        widest = max_int(widest, (int)strlen(ticks.labels[i]));
    return widest + 1;
}

Canvas plot_draw(Page *page, Rect rect, Chart *chart) {
    Ticks ticks;
    const Axis y_axis = fit_y_axis(rect, &chart->y, &ticks);
    const int rows = plot_rows(rect);
    const int margin = plot_margin(rect, &chart->y);
    const int columns = rect.width - margin;
    const Canvas canvas = {.page = page,
                           .area = {rect.x + margin, rect.y + 1,
                                    align_to_columns(&chart->x, max_int(columns, 0)), rows},
                           .x = chart->x,
                           .y = y_axis};
    if (rect.height > 0)
        page_text_within(page, rect.x, rect.y, rect.width, STYLE_BOLD, chart->title.text);
    if (rows >= 3 && columns >= 6) {
        draw_y_axis(&canvas, &ticks);
        draw_x_axis(&canvas, rect);
        for (size_t i = 0; i < chart->series_count; i++)
            canvas_draw(&canvas, &chart->series[i]);
        draw_legend(&canvas, chart);
    }
    page->charts = grow(page->charts, page->chart_count, sizeof(PlacedChart));
    page->charts[page->chart_count++] = (PlacedChart){rect, *chart};
    *chart = (Chart){0};
    return canvas;
}

void plot_make_clickable(const Canvas *canvas, const char *command, double quantum) {
    Hotspot *hotspot = page_hotspot(canvas->page, canvas->area, command);
    hotspot->axis = canvas->x;
    hotspot->quantum = quantum;
}
