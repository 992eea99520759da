/* Draws many traces over one another, as an oscilloscope does. Only the first few are drawn as
 * lines, since all of them would fill every dot. All of them count towards a cell's brightness. */
#include "ui/draw/series.h"

#include <math.h>
#include <stdlib.h>

#include "src/util/memory.h"

enum { LINES_PER_ROW = 2 };

/* Shares of the traces in the busiest cell of a column, which separate faint, plain and bright. */
static const double RARE = 0.02;
static const double DIM = 0.12;
static const double BRIGHT = 0.75;

/* A cell lies in a hollow if it has less than this share of the traces both above and below it. */
static const double HOLLOW = 0.75;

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

/* The mean of the histogram over a cell, whose row is counted from the bottom. */
static double density_at(const Canvas *canvas, const Series *histogram, int column, int row) {
    enum { SAMPLES = 16 };
    const size_t columns = histogram->columns;
    const size_t rows = histogram->count / columns;
    const size_t bin_x = (size_t)lround(
        fmin(fmax((axis_value(&canvas->x, column / (canvas->area.width - 1.0)) - histogram->x[0]) /
                      (histogram->x[1] - histogram->x[0]),
                  0.0),
             (double)columns - 1.0));
    double sum = 0.0;
    for (int i = 0; i < SAMPLES; i++) {
        const double y =
            axis_value(&canvas->y, (row - 0.5 + (i + 0.5) / SAMPLES) / (canvas->area.height - 1));
        const double bin_y =
            round((y - histogram->y[0]) / (histogram->y[columns] - histogram->y[0]));
        if (bin_y >= 0.0 && bin_y < (double)rows)
            sum += (double)histogram->weights[(size_t)bin_y * columns + bin_x];
    }
    return sum / SAMPLES;
}

/* Fills in a column's densities, as shares of the greatest. Those in a hollow between two crowds of
 * traces count as dim, so that the shape of an eye shows even through noise. */
static void shade_column(const Canvas *canvas, const Series *histogram, int column,
                         double *shades) {
    const int rows = canvas->area.height;
    double *most_below = allocate((size_t)rows, sizeof *most_below);
    for (int row = 0; row < rows; row++) {
        shades[row] = density_at(canvas, histogram, column, row);
        most_below[row] = fmax(shades[row], row > 0 ? most_below[row - 1] : 1e-9);
    }
    double most_above = 0.0;
    for (int row = rows - 1; row >= 0; row--) {
        most_above = fmax(most_above, shades[row]);
        const bool is_hollow = shades[row] < HOLLOW * fmin(most_above, most_below[row]);
        shades[row] /= most_below[rows - 1];
        shades[row] = is_hollow ? fmin(shades[row], DIM / 2.0) : shades[row];
    }
    free(most_below);
}

/* ASCII has no dots to draw lines with, so a cell shows which way its traces run, or how many. */
static char ascii_of(Crossings cell, double shade) {
    if (shade < DIM)
        return '.';
    if (cell.travel > 0.25 * cell.count && fabs(cell.rise) > 0.6 * cell.travel)
        return cell.rise > 0.0 ? '/' : '\\';
    if (shade < BRIGHT)
        return shade < 0.45 ? '-' : '=';
    return cell.travel > 0.25 * cell.count ? 'X' : '#';
}

void draw_traces(const Canvas *canvas, const Series *series, const Series *histogram) {
    const Rect area = canvas->area;
    const bool is_unicode = canvas->page->is_unicode;
    Crossings *cells = allocate((size_t)area.width * (size_t)area.height, sizeof *cells);
    double *shades = allocate((size_t)area.height, sizeof *shades);
    for (size_t i = 0; i < series->count / series->columns; i++) {
        const Series trace = trace_at(series, i);
        if (!is_unicode)
            add_crossings(canvas, &trace, cells);
        else if (i < LINES_PER_ROW * (size_t)area.height)
            draw_line(canvas, &trace);
    }
    for (int column = 0; column < area.width; column++) {
        shade_column(canvas, histogram, column, shades);
        for (int row = 0; row < area.height; row++) {
            const int y = canvas_row_at(canvas, row);
            const PageCell *cell = page_cell(canvas->page, area.x + column, y);
            if (cell != NULL &&
                (is_unicode ? cell->character > BRAILLE : row > 0 && shades[row] > RARE))
                canvas_put(canvas, area.x + column, y, cell->character,
                           ascii_of(cells[row * area.width + column], shades[row]),
                           shades[row] < DIM
                               ? INK_FAINT
                               : series->ink | (shades[row] > BRIGHT ? STYLE_BOLD : 0));
        }
    }
    free(shades);
    free(cells);
}
