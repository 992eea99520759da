/* Draws many traces over one another, as an oscilloscope does. Only a few are drawn as
 * lines, since all of them would fill every dot. All of them count towards a cell's brightness. */
#include "ui/draw/series.h"

#include <math.h>
#include <stdlib.h>

#include "src/util/memory.h"

enum { LINES_PER_ROW = 2 };

/* Neighbouring traces are alike, so after the first two the lines are picked this far apart. */
enum { STRIDE = 37 };

/* No further line is added once this share of the braille dots, or of the ASCII cells, is covered.
 */
static const double MOST_DOTS = 0.32;
static const double MOST_CELLS = 0.5;

/* In rows per column. ASCII draws a trace that is flatter than this as level. */
static const double LEAST_SLOPE = 0.16;

/* Shares of the traces in the busiest cell of a column, which separate faint, plain and bright. */
static const double RARE = 0.05;
static const double DIM = 0.12;
static const double MEDIUM = 0.45;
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
static char ascii_of(Crossings cell, double shade, bool is_shaded) {
    if (is_shaded && shade < DIM)
        return '.';
    const bool is_steep = cell.travel > (is_shaded ? 1.5 : 1.0) * LEAST_SLOPE * cell.count;
    if (is_steep && fabs(cell.rise) > 0.5 * cell.travel)
        return cell.rise > 0.0 ? '/' : '\\';
    if (is_steep && (!is_shaded || shade > BRIGHT))
        return 'X';
    if (!is_shaded || shade < MEDIUM)
        return '-';
    return shade > BRIGHT ? '#' : '=';
}

/* The share of the canvas that traces cover: of its dots in Unicode, and of its cells in ASCII. */
static double covered_share(const Canvas *canvas, const Crossings *cells) {
    const Rect area = canvas->area;
    double covered = 0.0;
    for (int i = 0; i < area.width * area.height; i++) {
        const PageCell *cell =
            page_cell(canvas->page, area.x + i % area.width, area.y + i / area.width);
        covered += cells[i].count > 0.0;
        if (cell != NULL && cell->character > BRAILLE)
            covered += __builtin_popcount(cell->character - BRAILLE) / 8.0;
    }
    return covered / (area.width * area.height);
}

static void add_traces(const Canvas *canvas, const Series *series, Crossings *cells) {
    const bool is_unicode = canvas->page->is_unicode;
    const bool takes_all = series->is_shaded && !is_unicode;
    const size_t count = series->count / series->columns;
    for (size_t i = 0; i < count; i++) {
        if (!takes_all && (i >= LINES_PER_ROW * (size_t)canvas->area.height ||
                           covered_share(canvas, cells) > (is_unicode ? MOST_DOTS : MOST_CELLS)))
            break;
        const Series trace = trace_at(series, i < 2 || takes_all ? i : i * STRIDE % count);
        if (is_unicode)
            draw_line(canvas, &trace);
        else
            add_crossings(canvas, &trace, cells);
    }
}

static void draw_with_brightness(const Canvas *canvas, const Series *series,
                                 const Series *histogram) {
    const Rect area = canvas->area;
    Crossings *cells = allocate((size_t)area.width * (size_t)area.height, sizeof *cells);
    double *shades = allocate((size_t)area.height, sizeof *shades);
    add_traces(canvas, series, cells);
    for (int column = 0; column < area.width; column++) {
        shade_column(canvas, histogram, column, shades);
        for (int row = 0; row < area.height; row++) {
            const int y = canvas_row_at(canvas, row);
            const PageCell *cell = page_cell(canvas->page, area.x + column, y);
            const Crossings crossings = cells[row * area.width + column];
            const bool is_crossed =
                crossings.count > 0.0 && (!series->is_shaded || shades[row] > RARE);
            if (cell != NULL && (cell->character > BRAILLE || is_crossed))
                canvas_put(canvas, area.x + column, y, cell->character,
                           ascii_of(crossings, shades[row], series->is_shaded),
                           shades[row] < DIM
                               ? INK_FAINT
                               : series->ink | (shades[row] > BRIGHT ? STYLE_BOLD : 0));
        }
    }
    free(shades);
    free(cells);
}

void draw_traces(const Canvas *canvas, const Series *series, const Series *histogram) {
    Canvas above_axis = *canvas;
    above_axis.area.height--;
    above_axis.y.low = axis_value(&canvas->y, 1.0 / above_axis.area.height);
    draw_with_brightness(&above_axis, series, histogram);
}
