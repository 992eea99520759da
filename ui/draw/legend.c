#include "ui/draw/legend.h"

#include "ui/draw/series.h"

#include <stdio.h>

enum { SAMPLE_WIDTH = 3, ENTRY_GAP = 2 };

static bool has_entry(const Series *series) {
    return series_is_in_legend(series) && (!series->is_named_in_place || series->is_crowded);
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
    const bool is_light = series_starts_light(series);
    const uint32_t unicode = is_light ? LIGHT_SHADE : SAMPLES[series->kind].unicode;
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

/* A name or an @ just above the legend would be read as one of its entries. */
static bool touches_letter(const Canvas *canvas, Rect box) {
    for (int x = box.x; x < box.x + box.width; x++) {
        const PageCell *cell = page_cell(canvas->page, x, box.y - 1);
        if (rect_contains(canvas->area, x, box.y - 1) && cell != NULL &&
            (cell->is_text || cell->character == '@'))
            return true;
    }
    return false;
}

Rect legend_size(const Page *page, const Chart *chart) {
    Rect box = {0};
    for (size_t i = 0; i < chart->series_count; i++)
        if (has_entry(&chart->series[i])) {
            box.width =
                max_int(box.width, SAMPLE_WIDTH + page_text_width(page, chart->series[i].name));
            box.height++;
        }
    return box;
}

bool legend_draw_inside(const Canvas *canvas, Chart *chart) {
    const Rect area = canvas->area;
    Rect box = legend_size(canvas->page, chart);
    for (unsigned i = 0; i < LEGEND_OUTSIDE && box.width < area.width && box.height < area.height;
         i++) {
        const LegendPlace place = (LegendPlace)((chart->legend ^ i) % LEGEND_OUTSIDE);
        box.x = legend_is_right(place) ? area.x + area.width - box.width : area.x + 1;
        const bool is_low = legend_is_low(place);
        box.y = is_low ? area.y + area.height - 1 - box.height : area.y;
        if (place_entries(canvas, chart, box, false) && !(is_low && touches_letter(canvas, box))) {
            chart->legend = place;
            return place_entries(canvas, chart, box, true);
        }
    }
    chart->legend = LEGEND_OUTSIDE;
    return box.height == 0;
}

void legend_shorten(Chart *chart) {
    for (Series *series = chart->series; series < chart->series + chart->series_count; series++)
        if (series->short_name != NULL)
            snprintf(series->name, sizeof series->name, "%s", series->short_name);
}

void legend_draw_beside(const Canvas *canvas, const Chart *chart, Rect rect) {
    LineEnd ends[MAX_SERIES];
    const size_t count = chart_line_ends(chart, ends);
    int y = rect.y - 1;
    for (size_t i = 0; i < count; i++) {
        const int lowest = rect.y + rect.height - (int)(count - i);
        y = min_int(max_int(canvas_row(canvas, ends[i].y), y + 1), lowest);
        draw_entry(canvas->page, rect.x, y, chart, ends[i].series);
    }
}

int legend_draw_outside(Page *page, Rect rect, const Chart *chart, bool is_drawn) {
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
