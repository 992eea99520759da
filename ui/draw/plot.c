#include "ui/draw/plot.h"

#include <math.h>
#include <string.h>

#include "src/util/memory.h"
#include "ui/draw/canvas.h"
#include "ui/draw/series.h"

/* ---- Named points ---- */

enum { FARTHEST_SHIFT = 4 };

/* A name stays on its mark's row unless it would cover so many more cells there. */
enum { OTHER_ROW_PENALTY = 6 };

static bool holds_text(const Canvas *canvas, int x, int y) {
    const PageCell *cell = page_cell(canvas->page, x, y);
    return cell != NULL && cell->is_text;
}

/* Returns the cell that the mark got, with a width of 0 if the point is out of sight. */
static Rect place_mark(const Canvas *canvas, const Series *series) {
    const int column = canvas_column(canvas, series->x[0]);
    const bool is_below = point_is_below(&canvas->y, series);
    const int y = canvas_row(canvas, is_below ? canvas->y.low : series->y[0]);
    if (!isfinite(series->y[0]) || !rect_contains(canvas->area, column, y))
        return (Rect){0};
    for (int attempt = 0; attempt <= 2 * FARTHEST_SHIFT; attempt++) {
        const int x = column + (attempt % 2 == 1 ? (attempt + 1) / 2 : -attempt / 2);
        if (rect_contains(canvas->area, x, y) && !holds_text(canvas, x, y)) {
            page_clear(canvas->page, (Rect){x, y, 1, 1});
            page_text(canvas->page, x, y, series->ink | STYLE_BOLD,
                      label("%c", is_below ? 'v' : series->marker).text);
            return (Rect){x, y, 1, 1};
        }
    }
    return (Rect){0};
}

/* How many cells of lines a name would cover there. Negative if it would leave the plot, lie on
 * the x axis or touch other text. */
static int cells_covered(const Canvas *canvas, Rect name) {
    const Rect area = {canvas->area.x, canvas->area.y, canvas->area.width, canvas->area.height - 1};
    if (!rect_contains(area, name.x, name.y) ||
        !rect_contains(area, name.x + name.width - 1, name.y))
        return -1;
    int covered = 0;
    for (int x = name.x - 1; x <= name.x + name.width; x++) {
        const PageCell *cell = page_cell(canvas->page, x, name.y);
        if (holds_text(canvas, x, name.y))
            return -1;
        covered += cell != NULL && cell->character != ' ';
    }
    return covered;
}

/* Beside the mark, above it or below it, wherever it covers least. On another row the name is
 * followed by the mark's letter, so that it is not taken for a neighbour's. */
static bool place_name(const Canvas *canvas, const Series *series, Rect mark) {
    const Label name = point_name(&canvas->y, series);
    const Label lettered =
        point_is_below(&canvas->y, series) ? name : label("%s (%c)", name.text, series->marker);
    const int width = page_text_width(canvas->page, name.text);
    const int longer = page_text_width(canvas->page, lettered.text);
    const Rect places[] = {{mark.x + 2, mark.y, width, 1},
                           {mark.x - 1 - width, mark.y, width, 1},
                           {mark.x - longer + 2, mark.y - 1, longer, 1},
                           {mark.x - longer + 2, mark.y + 1, longer, 1},
                           {mark.x, mark.y - 1, longer, 1},
                           {mark.x, mark.y + 1, longer, 1}};
    const Rect *best = NULL;
    int least = 0;
    for (const Rect *place = places; place < places + COUNT_OF(places); place++) {
        const int covered = cells_covered(canvas, *place);
        const int cost = covered + (place->y == mark.y ? 0 : OTHER_ROW_PENALTY);
        if (covered >= 0 && (best == NULL || cost < least)) {
            best = place;
            least = cost;
        }
    }
    if (best == NULL)
        return false;
    page_clear(canvas->page, *best);
    if (best->y == mark.y)
        page_clear(canvas->page, (Rect){best->x > mark.x ? mark.x + 1 : mark.x - 1, mark.y, 1, 1});
    page_text(canvas->page, best->x, best->y, series->ink,
              best->y == mark.y ? name.text : lettered.text);
    return true;
}

void draw_named_points(const Canvas *canvas, Chart *chart) {
    Rect marks[MAX_SERIES] = {{0}};
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].is_named_in_place)
            marks[i] = place_mark(canvas, &chart->series[i]);
    for (size_t i = 0; i < chart->series_count; i++)
        if (marks[i].width > 0 && !chart->series[i].is_crowded)
            chart->series[i].is_crowded = !place_name(canvas, &chart->series[i], marks[i]);
}

/* ---- The legend ---- */

enum { SAMPLE_WIDTH = 3, ENTRY_GAP = 2 };

static bool has_entry(const Series *series) {
    return series->name[0] != '\0' && series->role != ROLE_DATA &&
           (!series->is_named_in_place || series->is_crowded);
}

static void draw_entry(Page *page, int x, int y, const Chart *chart, const Series *series) {
    static const struct {
        uint32_t unicode;
        char ascii;
    } SAMPLES[] = {[SERIES_LINE] = {U'\u2812', '-'},   [SERIES_DOTTED] = {U'\u2802', '.'},
                   [SERIES_POINTS] = {' ', ' '},       [SERIES_BARS] = {U'\u2586', '#'},
                   [SERIES_STEMS] = {' ', ' '},        [SERIES_AREA] = {U'\u2586', '#'},
                   [SERIES_STEPS] = {U'\u2586', '#'},  [SERIES_RULE] = {U'\u250a', ':'},
                   [SERIES_STAIRS] = {U'\u2802', '.'}, [SERIES_GAP] = {U'\u28ff', '#'}};
    const char marker =
        (char)(series->kind == SERIES_STEMS && series->marker == '\0' ? 'o' : series->marker);
    const bool is_light =
        series->kind == SERIES_STEPS && series->count > 1 && series->x[0] == series->x[1];
    const uint32_t unicode = is_light ? U'\u2592' : SAMPLES[series->kind].unicode;
    const char ascii = (char)(is_light                ? ':'
                              : series->ascii != '\0' ? series->ascii
                                                      : SAMPLES[series->kind].ascii);
    for (int part = 0; part < 2; part++)
        page_put(page, x + part, y, unicode, ascii, series->ink);
    if (marker != '\0')
        page_put(page, x + 1, y,
                 marks_are_dots(page, chart, series) ? U'\u283f' : (unsigned char)marker, marker,
                 series->ink | STYLE_BOLD);
    page_text(page, x + SAMPLE_WIDTH, y, INK_PLAIN, series->name);
}

/* Each entry needs its own length, and a column of air. */
static bool place_entries(const Canvas *canvas, const Chart *chart, Rect box, bool is_drawn) {
    int y = box.y;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        if (!has_entry(series))
            continue;
        const int end = box.x + SAMPLE_WIDTH + page_text_width(canvas->page, series->name);
        for (int x = max_int(box.x - 1, canvas->area.x); x <= end && !is_drawn; x++) {
            const PageCell *cell = page_cell(canvas->page, x, y);
            if (rect_contains(canvas->area, x, y) && cell != NULL && cell->character != ' ')
                return false;
        }
        if (is_drawn)
            draw_entry(canvas->page, box.x, y, chart, series);
        y++;
    }
    return true;
}

/* In a corner of the drawn plot, which it notes in the chart. False if none is free. */
static bool legend_draw_inside(const Canvas *canvas, Chart *chart) {
    const Rect area = canvas->area;
    Rect box = {0};
    for (size_t i = 0; i < chart->series_count; i++)
        if (has_entry(&chart->series[i])) {
            box.width = max_int(
                box.width, SAMPLE_WIDTH + page_text_width(canvas->page, chart->series[i].name));
            box.height++;
        }
    for (unsigned i = 0; i < LEGEND_OUTSIDE && box.width < area.width && box.height < area.height;
         i++) {
        const LegendPlace place = (LegendPlace)((chart->legend ^ i) % LEGEND_OUTSIDE);
        box.x = legend_is_right(place) ? area.x + area.width - box.width : area.x + 1;
        box.y = legend_is_low(place) ? area.y + area.height - 1 - box.height : area.y;
        if (place_entries(canvas, chart, box, false)) {
            chart->legend = place;
            return place_entries(canvas, chart, box, true);
        }
    }
    chart->legend = LEGEND_OUTSIDE;
    return box.height == 0;
}

/* Side by side in the rectangle. Returns the rows that this takes; with `is_drawn` false it only
 * counts them. */
static int legend_draw_outside(Page *page, Rect rect, const Chart *chart, bool is_drawn) {
    int x = 0;
    int row = 0;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        const int width = SAMPLE_WIDTH + page_text_width(page, series->name);
        if (!has_entry(series))
            continue;
        if (x + width > rect.width) {
            row++;
            x = 0;
        }
        if (is_drawn && row < rect.height && width <= rect.width)
            draw_entry(page, rect.x + x, rect.y + row, chart, series);
        x += width + ENTRY_GAP;
    }
    return row + 1;
}

/* ---- The axes and the plot ---- */

enum { FEWEST_ROWS = 3, FEWEST_COLUMNS = 6 };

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
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++)
        if (series->kind == SERIES_TRACES)
            draw_traces(canvas, series, series + 1);
        else if (series->role != ROLE_DATA && DRAW[series->kind] != NULL)
            DRAW[series->kind](canvas, series);
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++)
        if (series->role != ROLE_DATA && !series->is_named_in_place)
            draw_marks(canvas, chart, series);
}

int plot_rows(Rect rect) {
    return rect.height - (rect.height >= 11 ? 3 : 2);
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

Canvas plot_draw(Page *page, Rect rect, Chart *chart) {
    if (page->plot_options != NULL)
        apply_plot_options(page, chart);
    const bool is_short =
        chart->short_title.text[0] != '\0' && page_text_width(page, chart->title.text) > rect.width;
    const int end = rect.height > 0
                        ? page_label(page, rect.x, rect.y, rect.width, STYLE_BOLD,
                                     is_short ? chart->short_title.text : chart->title.text)
                        : rect.x;
    Canvas canvas = draw_body(page, rect, chart);
    if (canvas.area.width > 0 && !legend_draw_inside(&canvas, chart)) {
        Rect line = {end + 2, rect.y, rect.x + rect.width - end - 2, 1};
        if (legend_draw_outside(page, line, chart, false) > 1) {
            line = (Rect){rect.x, rect.y + 1, rect.width, 0};
            /* A smaller plot may send more names to the legend, which then needs more rows. */
            do {
                line.height = legend_rows(page, rect, chart);
                page_clear(page, (Rect){rect.x, rect.y + 1, rect.width, rect.height - 1});
                canvas = draw_body(
                    page,
                    (Rect){rect.x, rect.y + line.height, rect.width, rect.height - line.height},
                    chart);
            } while (legend_rows(page, rect, chart) > line.height);
        }
        legend_draw_outside(page, line, chart, true);
    }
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
