/* Draws many traces over one another, as an oscilloscope does. Only the first few are drawn as
 * lines, since all of them would fill every dot. All of them count towards a cell's brightness. */
#include "src/util/memory.h"
#include "ui/draw/series.h"

#include <math.h>
#include <stdlib.h>

enum { LINES_PER_ROW = 2 };

/* Shares of the busiest cell's traces, below which a cell is dim and above which it is bright. */
static const double DIM = 0.1;
static const double BRIGHT = 0.45;

/* The traces that pass through a cell. */
typedef struct {
    double count;
    double rise, travel; /* the sums of their slopes, with and without the sign */
} Crossings;

static Series trace_at(const Series *series, size_t index) {
    return (Series){.kind = SERIES_LINE,
                    .ink = series->ink,
                    .count = series->columns,
                    .x = series->x + index * series->columns,
                    .y = series->y + index * series->columns};
}

/* `cells` runs row by row from the bottom. A steep trace is shared among the rows it crosses. */
static void add_crossings(const Canvas *canvas, const Series *trace, Crossings *cells) {
    ColumnExtent *extents = canvas_trace(canvas, trace, 1);
    for (int column = 0; column < canvas->area.width; column++) {
        const ColumnExtent extent = extents[column];
        const double middle = (extent.low + extent.high) / 2.0;
        const int first = canvas_floor(fmin(extent.low + 0.5, middle) + 0.5);
        const int last = canvas_floor(fmax(extent.high - 0.5, middle) + 0.5);
        for (int row = max_int(first, 0); row <= min_int(last, canvas->area.height - 1); row++) {
            Crossings *cell = &cells[row * canvas->area.width + column];
            const double share = 1.0 / (last - first + 1);
            cell->count += share;
            cell->rise += share * extent.rise;
            cell->travel += share * fabs(extent.rise);
        }
    }
    free(extents);
}

/* ASCII has no dots to draw lines with, so a cell shows which way its traces run. */
static char ascii_of(Crossings cell, double density) {
    if (density < DIM)
        return '.';
    if (cell.travel < 0.25 * cell.count)
        return density > BRIGHT ? '=' : '-';
    if (fabs(cell.rise) < 0.5 * cell.travel)
        return density > BRIGHT ? 'X' : 'x';
    return cell.rise > 0.0 ? '/' : '\\';
}

void draw_traces(const Canvas *canvas, const Series *series) {
    const Rect area = canvas->area;
    Crossings *cells = allocate((size_t)area.width * (size_t)area.height, sizeof *cells);
    for (size_t i = 0; i < series->count / series->columns; i++) {
        const Series trace = trace_at(series, i);
        add_crossings(canvas, &trace, cells);
        if (canvas->page->is_unicode && i < LINES_PER_ROW * (size_t)area.height)
            draw_line(canvas, &trace);
    }
    double busiest = 1.0;
    for (int i = 0; i < area.width * area.height; i++)
        busiest = fmax(busiest, cells[i].count);
    for (int i = 0; i < area.width * area.height; i++) {
        const int x = area.x + i % area.width;
        const int y = area.y + area.height - 1 - i / area.width;
        const PageCell *cell = page_cell(canvas->page, x, y);
        const double density = cells[i].count / busiest;
        if (cell != NULL &&
            (canvas->page->is_unicode ? cell->character > BRAILLE : density > DIM / 3.0))
            canvas_put(canvas, x, y, cell->character, ascii_of(cells[i], density),
                       density < DIM ? INK_FAINT
                                     : series->ink | (density > BRIGHT ? STYLE_BOLD : 0));
    }
    free(cells);
}
