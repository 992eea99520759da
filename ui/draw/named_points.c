/* Draws the points that have their names beside them, and finds room for those names. */
#include "ui/draw/series.h"

#include "src/util/memory.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { FARTHEST_SHIFT = 4 };

/* In columns. It keeps marks at the same place in the order of their series. */
static const double TIE_BREAK = 1e-6;

/* A name stays on its mark's row unless it would cover so many more cells there. */
enum { OTHER_ROW_PENALTY = 6 };

static bool holds_text(const Canvas *canvas, int x, int y) {
    const PageCell *cell = page_cell(canvas->page, x, y);
    return cell != NULL && cell->is_text;
}

/* The nearest column with no text within `space` columns of it, or -1. The marks are placed from
 * left to right, so one that has to move keeps its order by trying the right first. */
static int free_column(const Canvas *canvas, int column, int y, int space) {
    for (int attempt = 0; attempt <= 2 * FARTHEST_SHIFT; attempt++) {
        const int x = column + (attempt <= FARTHEST_SHIFT ? attempt : FARTHEST_SHIFT - attempt);
        if (rect_contains(canvas->area, x, y) && !holds_text(canvas, x - space, y) &&
            !holds_text(canvas, x, y) && !holds_text(canvas, x + space, y))
            return x;
    }
    return -1;
}

/* Returns the cell that the mark got, with a width of 0 if the point is out of sight. Marks touch
 * only where there is no room to keep them apart. */
static Rect place_mark(const Canvas *canvas, const Series *series) {
    const int column = canvas_column(canvas, series->x[0]);
    const bool is_below = point_is_below(&canvas->y, series);
    const int y = canvas_row(canvas, is_below ? canvas->y.low : series->y[0]);
    if (!isfinite(series->y[0]) || !rect_contains(canvas->area, column, y))
        return (Rect){0};
    const int apart = free_column(canvas, column, y, 1);
    const int x = apart >= 0 ? apart : free_column(canvas, column, y, 0);
    if (x < 0)
        return (Rect){0};
    /* A line is cleared from between two marks, so that it does not seem to join them. */
    const int gap = apart >= canvas->area.x + 2 && holds_text(canvas, x - 2, y);
    page_clear(canvas->page, (Rect){x - gap, y, 1 + gap, 1});
    page_text(canvas->page, x, y, series->ink | STYLE_BOLD,
              label("%c", is_below ? 'v' : series->marker).text);
    return (Rect){x, y, 1, 1};
}

/* How many cells of lines a name would cover there. Negative if it would leave the plot or touch
 * other text. */
static int cells_covered(const Canvas *canvas, Rect name) {
    const Rect area = canvas->area;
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
    double places[MAX_SERIES];
    size_t order[MAX_SERIES];
    for (size_t i = 0; i < chart->series_count; i++)
        places[i] = chart->series[i].is_named_in_place
                        ? canvas_x(canvas, chart->series[i].x[0]) + TIE_BREAK * (double)i
                        : 0.0;
    gsl_sort_index(order, places, 1, chart->series_count);
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[order[i]].is_named_in_place)
            marks[order[i]] = place_mark(canvas, &chart->series[order[i]]);
    for (size_t i = 0; i < chart->series_count; i++)
        if (marks[i].width > 0 && !chart->series[i].is_crowded)
            chart->series[i].is_crowded = !place_name(canvas, &chart->series[i], marks[i]);
}
