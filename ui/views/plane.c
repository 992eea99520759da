#include "ui/views/plane.h"

#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>

enum { SHADES = 3 };

static const double WIDEST_REACH = 3.5; /* deviations */

/* The probability that one part falls in each of the cells along an axis, with where in it. */
typedef struct {
    size_t count;
    double *positions, *probabilities;
} Bins;

/* Points of an even lattice are put a whole number of cells apart, or they would not look even. */
static Axis axis_for(const Constellation *points, int cells, int cells_per_unit, const char *name) {
    const double spacing = constellation_spacing(points) * M_SQRT1_2;
    const int steps = (int)points->count;
    const int apart = (cells - 1) / cells_per_unit / steps * cells_per_unit;
    if (spacing == 0.0 || apart == 0) {
        const double reach = fmin(1.1 * points->peak, WIDEST_REACH) * M_SQRT1_2;
        return axis_between(-reach, reach, name);
    }
    const int before = (cells - 1 - apart * (steps - 1)) / 2;
    const double low = points->amplitudes[0] * M_SQRT1_2 - before * spacing / apart;
    return axis_between(low, low + (cells - 1) * spacing / apart, name);
}

static Bins bin(const Constellation *points, const Axis *axis, int cells) {
    Bins bins = {(size_t)cells, allocate((size_t)cells, sizeof(double)),
                 allocate((size_t)cells, sizeof(double))};
    for (size_t i = 0; i < points->count; i++) {
        const double position = points->amplitudes[i] * M_SQRT1_2;
        const long cell = lround(axis_position(axis, position) * (cells - 1));
        if (cell >= 0 && cell < cells && points->probabilities[i] > 0.0) {
            bins.probabilities[cell] += points->probabilities[i];
            bins.positions[cell] += (position - bins.positions[cell]) * points->probabilities[i] /
                                    bins.probabilities[cell];
        }
    }
    return bins;
}

static double likeliest(const Bins *bins) {
    double most = 0.0;
    for (size_t i = 0; i < bins->count; i++)
        most = fmax(most, bins->probabilities[i]);
    return most;
}

int plane_draw(const Constellation *points, Page *page, Rect rect) {
    static const struct {
        double least; /* share of the likeliest cell's probability */
        char marker;
    } SHADE[SHADES] = {{0.004, '.'}, {0.12, 'o'}, {0.45, '@'}};
    const int rows = max_int(plot_rows(rect), 3);
    const int columns =
        max_int(min_int(2 * rows - 1, rect.width / 2), 7); /* a cell is twice as tall as wide */
    Chart chart = {.title = label("The I-Q plane"),
                   .x = axis_for(points, columns, 2, "I"),
                   .y = axis_for(points, rows, 1, "Q")};
    chart.x.is_exact = chart.y.is_exact = chart.has_own_lens = true;
    const Bins across = bin(points, &chart.x, columns);
    const Bins up = bin(points, &chart.y, rows);
    const double most = likeliest(&across) * likeliest(&up);
    for (size_t shade = 0; shade < SHADES; shade++) {
        Series *series = chart_add(&chart, SERIES_POINTS, INK_1, "", across.count * up.count);
        series->marker = SHADE[shade].marker;
        for (size_t i = 0; i < series->count; i++) {
            const double share =
                across.probabilities[i % across.count] * up.probabilities[i / across.count] / most;
            if (share >= SHADE[shade].least &&
                (shade + 1 == SHADES || share < SHADE[shade + 1].least)) {
                series->x[i] = across.positions[i % across.count];
                series->y[i] = up.positions[i / across.count];
            }
        }
    }
    rect.width = columns + plot_margin(rect, &chart.y);
    plot_draw(page, rect, &chart);
    free(across.positions);
    free(across.probabilities);
    free(up.positions);
    free(up.probabilities);
    return rect.width;
}
