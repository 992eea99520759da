#include "ui/draw/plot.h"

#include <math.h>
#include <string.h>

#include "src/util/memory.h"
#include "ui/draw/legend.h"
#include "ui/draw/series.h"

enum { FEWEST_ROWS = 3, FEWEST_COLUMNS = 6, NARROWEST_BESIDE_LEGEND = 44 };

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

/* The axis' name goes on a row of its own if there is one. */
static void draw_x_axis(const Canvas *canvas, const Ticks *ticks, Rect rect) {
    const Rect area = canvas->area;
    const int y = area.y + area.height;
    int free_until = rect.x + rect.width;
    for (size_t i = ticks->count; i-- > 0;) {
        const int column = canvas_column(canvas, ticks->values[i]);
        const int width = (int)strlen(ticks->labels[i]);
        const int x = min_int(column - (width - 1) / 2, rect.x + rect.width - width);
        if (x + width > free_until || x < rect.x)
            continue;
        page_text(canvas->page, x, y, INK_PLAIN, ticks->labels[i]);
        free_until = x - 1;
        if (!canvas->x.is_whole || area.width < canvas->x.high - canvas->x.low)
            page_put(canvas->page, column, y - 1, U'\u252c', '+', INK_FAINT);
    }
    const Label name = axis_caption(&canvas->x);
    const int x = max_int(area.x + (area.width - (int)strlen(name.text)) / 2, area.x);
    if (y + 1 < rect.y + rect.height)
        page_label(canvas->page, x, y + 1, rect.x + rect.width - x, INK_FAINT, name.text);
}

static void draw_series(const Canvas *canvas, const Chart *chart) {
    static void (*const DRAW[])(const Canvas *, const Series *) = {
        [SERIES_LINE] = draw_line,     [SERIES_DOTTED] = draw_line, [SERIES_BARS] = draw_bars,
        [SERIES_STEMS] = draw_stems,   [SERIES_AREA] = draw_area,   [SERIES_STEPS] = draw_steps,
        [SERIES_STAIRS] = draw_stairs, [SERIES_GAP] = draw_gap,     [SERIES_RULE] = NULL};
    /* A line that crossed the top of a bar would make the bar look shorter or taller. */
    Canvas for_lines = *canvas;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        if (series->kind == SERIES_TRACES)
            draw_traces(canvas, series, series + 1);
        if (series->role == ROLE_DATA || DRAW[series->kind] == NULL)
            continue;
        DRAW[series->kind](DRAW[series->kind] == draw_line ? &for_lines : canvas, series);
        for_lines.spares_edges |= series->kind == SERIES_BARS || series->kind == SERIES_STEPS;
    }
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++)
        if (series->role != ROLE_DATA && !series->is_named_in_place)
            draw_marks(canvas, chart, series);
}

int plot_rows(Rect rect) {
    return rect.height - (rect.height >= 10 ? 3 : 2);
}

static int margin_for(const Ticks *ticks) {
    int widest = 3;
    for (size_t i = 0; i < ticks->count; i++)
        widest = max_int(widest, (int)strlen(ticks->labels[i]));
    return widest + 1;
}

int plot_margin(Rect rect, const Axis *y) {
    Ticks ticks;
    scale_to_rows(*y, plot_rows(rect), &ticks);
    return margin_for(&ticks);
}

/* All but the title, whose row is the first, and the legend. */
static Canvas draw_body(Page *page, Rect rect, Chart *chart) {
    Ticks up;
    Ticks across = {0};
    const int rows = plot_rows(rect);
    Canvas canvas = {.page = page, .x = chart->x, .y = scale_to_rows(chart->y, rows, &up)};
    const int margin = margin_for(&up);
    if (rows < FEWEST_ROWS || rect.width - margin < FEWEST_COLUMNS)
        return canvas;
    canvas.area = (Rect){rect.x + margin, rect.y + 1,
                         scale_to_columns(&canvas.x, rect.width - margin, &across), rows};
    draw_y_axis(&canvas, &up);
    draw_x_axis(&canvas, &across, rect);
    draw_series(&canvas, chart);
    draw_named_points(&canvas, chart);
    return canvas;
}

static void apply_plot_options(Page *page, Chart *chart) {
    PlotOptions *plot_options = page->plot_options;
    const size_t number = page->chart_count + 1;
    if (!chart->ignores_plot_options && plot_options->kind < MEASURE_COUNT &&
        chart_has_measures(chart))
        chart_set_measure(chart, (Measure)plot_options->kind);
    if (!chart->ignores_plot_options && number == page->main_plot)
        chart_zoom(chart, plot_options->zoom);
    if (!plot_options->has_cursor ||
        number != (plot_options->cursor_plot > 0 ? plot_options->cursor_plot : page->main_plot))
        return;
    const CursorReading reading = cursor_read(chart, plot_options);
    page->reading = duplicate(&reading, 1, sizeof reading);
    if (chart->series_count < MAX_SERIES)
        chart_add(chart, SERIES_RULE, INK_4, "", 1)->x[0] = reading.x;
}

/* The rows that a legend above the plot gets. */
static int legend_rows(Page *page, Rect rect, const Chart *chart) {
    return min_int(legend_draw_outside(page, rect, chart, false),
                   (plot_rows(rect) - FEWEST_ROWS + 1) / 2);
}

/* Draws the body again, under as many rows of legend as that needs. */
static Canvas draw_under_legend(Page *page, Rect rect, Chart *chart) {
    Rect line = {rect.x, rect.y + 1, rect.width, 0};
    Canvas canvas;
    /* A smaller plot may send more names to the legend, which then needs more rows. */
    do {
        line.height = legend_rows(page, rect, chart);
        page_clear(page, (Rect){rect.x, rect.y + 1, rect.width, rect.height - 1});
        canvas = draw_body(
            page, (Rect){rect.x, rect.y + line.height, rect.width, rect.height - line.height},
            chart);
    } while (legend_rows(page, rect, chart) > line.height);
    legend_draw_outside(page, line, chart, true);
    return canvas;
}

/* The legend goes beside the lines if the chart asks for that. Otherwise it goes in a free corner,
 * or after the title, which ends in column `title_end`, or under the title. */
static Canvas draw_with_legend(Page *page, Rect rect, Chart *chart, int title_end) {
    const Rect size = chart->names_lines_at_ends ? legend_size(page, chart) : (Rect){0};
    if (size.height > 0 && size.height <= rect.height &&
        rect.width - size.width >= NARROWEST_BESIDE_LEGEND && plot_rows(rect) >= FEWEST_ROWS) {
        const Canvas canvas = draw_body(
            page, (Rect){rect.x, rect.y, rect.width - size.width - 1, rect.height}, chart);
        const int x = min_int(max_int(canvas.area.x + canvas.area.width + 2, title_end + 1),
                              rect.x + rect.width - size.width);
        const int below_title = size.height < rect.height;
        legend_draw_beside(&canvas, chart,
                           (Rect){x, rect.y + below_title, size.width, rect.height - below_title});
        chart->legend = LEGEND_OUTSIDE;
        return canvas;
    }
    const Canvas canvas = draw_body(page, rect, chart);
    const Rect line = {title_end + 2, rect.y, rect.x + rect.width - title_end - 2, 1};
    if (canvas.area.width == 0 || legend_draw_inside(&canvas, chart))
        return canvas;
    if (legend_draw_outside(page, line, chart, false) == 1) {
        legend_draw_outside(page, line, chart, true);
        return canvas;
    }
    Chart shortened = *chart; /* it borrows the points; the chart keeps its names for the exports */
    if (legend_draw_outside(page, rect, chart, false) > 1)
        legend_shorten(&shortened);
    return draw_under_legend(page, rect, &shortened);
}

Canvas plot_draw(Page *page, Rect rect, Chart *chart) {
    if (page->plot_options != NULL)
        apply_plot_options(page, chart);
    const bool is_short =
        chart->short_title.text[0] != '\0' && page_text_width(page, chart->title.text) > rect.width;
    const int end = rect.height > 0
                        ? page_label(page, rect.x, rect.y, rect.width, STYLE_BOLD,
                                     is_short ? chart->short_title.text : chart->title.text)
                        : rect.x;
    const Canvas canvas = draw_with_legend(page, rect, chart, end);
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].kind == SERIES_RULE)
            draw_rule(&canvas, &chart->series[i]);
    page->charts = grow(page->charts, page->chart_count, sizeof(PlacedChart));
    page->charts[page->chart_count++] = (PlacedChart){rect, canvas.area, canvas.x, *chart};
    *chart = (Chart){0};
    return canvas;
}

void plot_make_clickable(const Canvas *canvas, const char *command, double quantum) {
    Hotspot *hotspot = page_hotspot(canvas->page, canvas->area, command);
    hotspot->axis = canvas->x;
    hotspot->quantum = quantum;
}

void plot_draw_reading(Page *page, Rect rect) {
    const CursorReading *reading = page->reading;
    if (reading == NULL)
        return;
    const int start = page_text(page, rect.x + 1, rect.y, INK_4 | STYLE_BOLD,
                                label("%s %.6g:", reading->axis, reading->x).text) +
                      2;
    int x = start;
    int y = rect.y;
    for (size_t i = 0; i < reading->count; i++) {
        const Label words = trace_value_describe(&reading->traces[i]);
        if (x + page_text_width(page, words.text) > rect.x + rect.width) {
            x = rect.x + 1;
            y++;
        }
        if (y < rect.y + rect.height)
            x = page_text(page, x, y, reading->traces[i].ink, words.text) + 2;
    }
}
