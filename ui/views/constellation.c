/* What the transmitter sends, against the Gaussian that capacity asks for. */
#include "models/dsp/units.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "ui/views/lab.h"

#include <math.h>
#include <stdlib.h>

/* ---- A complex signal, whose I and Q are alike and independent ---- */

enum { SHADES = 3, MANY_STEPS = 8 };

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
    const int room = (cells - 1) / cells_per_unit;
    /* A few points get half a step of room round them, and many fill the plot to its edges. */
    const int apart =
        cells_per_unit * (steps < MANY_STEPS ? room / steps : (room - 1) / (steps - 1));
    if (spacing == 0.0 || apart == 0) {
        const double reach = fmin(1.1 * points->peak, WIDEST_REACH) * M_SQRT1_2;
        return axis_between(-reach, reach, name);
    }
    const int before = (cells - apart * (steps - 1)) / 2;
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

/* Draws the constellation square, at the left of the rectangle, and returns the width that it took.
 */
static int plane_draw(const Constellation *points, Page *page, Rect rect) {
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
    chart.x.is_exact = chart.y.is_exact = chart.ignores_plot_options = true;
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

/* ---- The distribution of the amplitudes, and the view ---- */

enum { CURVE_SAMPLES = 321 };

static const double REACH = 4.0;

static double amplitude_at(size_t index, size_t count) {
    return REACH * (2.0 * (double)index / (double)(count - 1) - 1.0);
}

static void add_gaussian(Chart *chart, double (*shape)(double), double scale) {
    Series *series = chart_add(chart, SERIES_DOTTED, INK_2, "Gaussian", CURVE_SAMPLES);
    for (size_t i = 0; i < CURVE_SAMPLES; i++) {
        series->x[i] = amplitude_at(i, CURVE_SAMPLES);
        series->y[i] = scale * shape(series->x[i]);
    }
}

static void add_points(Chart *chart, const Constellation *points) {
    if (constellation_spacing(points) > 0.0 && points->count > 2)
        add_gaussian(chart, gaussian_density, constellation_spacing(points));
    chart_add_values(chart, SERIES_STEMS, INK_1, "", points->count, points->amplitudes, 0.0,
                     points->probabilities);
}

/* Bins of a whole number of spacings, so that a lattice does not beat against them. */
static void add_density(Chart *chart, const Constellation *points, int columns) {
    const double spacing = constellation_spacing(points);
    const double rough = 2.0 * REACH / min_int(columns, 80);
    const double width = spacing > 0.0 ? spacing * ceil(rough / spacing) : rough;
    Series *density = chart_add(chart, SERIES_AREA, INK_1, "sent", CURVE_SAMPLES);
    for (size_t i = 0; i < CURVE_SAMPLES; i++) {
        const double x = amplitude_at(i, CURVE_SAMPLES) + 1e-7;
        density->x[i] = x;
        density->y[i] = (constellation_cumulative(points, x + width / 2.0) -
                         constellation_cumulative(points, x - width / 2.0)) /
                        width;
    }
    add_gaussian(chart, gaussian_density, 1.0);
}

/* Points of an even lattice are put a whole number of columns apart, if the axis then reaches far
 * enough to show the Gaussian's shape and not so far that the points crowd into its middle. */
static void fit_to_lattice(Axis *axis, const Constellation *points, int columns) {
    static const double LEAST_REACH = 2.0, LEAST_FOR_MANY = 3.3, MOST_REACH = 4.6;
    const double spacing = constellation_spacing(points);
    const double least = fmin(fmax(points->peak + 0.4, LEAST_REACH), LEAST_FOR_MANY);
    const double unit = spacing / floor(spacing * (columns - 1) / (2.0 * least));
    const double reach = unit * (columns - 1) / 2.0;
    if (!(reach > 0.0 && reach < MOST_REACH))
        return;
    axis->low = points->amplitudes[0] - unit * round((points->amplitudes[0] + reach) / unit);
    axis->high = axis->low + 2.0 * reach;
    axis->is_exact = true;
}

static void draw_amplitudes(Lab *lab, Page *page, Rect rect, const Constellation *points) {
    const bool is_complex = lab->session->settings->signal == SIGNAL_COMPLEX;
    Chart chart = {.x = axis_between(-REACH, REACH,
                                     is_complex ? "I or Q (standard deviations)" : "amplitude")};
    const double spacing = constellation_spacing(points);
    const bool is_sparse = spacing > 0.0 ? spacing * (rect.width - 6) >= 1.5 * REACH
                                         : (int)points->count <= rect.width / 2;
    chart.title = label("%s", is_sparse ? "Probability of each level" : "Density of the levels");
    chart.short_title = label("%s", is_sparse ? "Probability" : "Density");
    if (is_sparse)
        add_points(&chart, points);
    else
        add_density(&chart, points, max_int(rect.width - 6, 8));
    chart.y = axis_between(0.0, lab_hold_axis(lab, "probability", 1.2 * chart_peak(&chart)), "");
    if (is_sparse)
        fit_to_lattice(&chart.x, points, rect.width - plot_margin(rect, &chart.y));
    plot_draw(page, rect, &chart);
}

static void draw_cumulative(Page *page, Rect rect, const Constellation *points) {
    Chart chart = {.title = label("Cumulative probability"),
                   .short_title = label("Cumulative"),
                   .x = axis_between(-REACH, REACH, "amplitude"),
                   .y = axis_between(0.0, 1.0, "")};
    chart.y.is_capped = true;
    add_gaussian(&chart, gaussian_cumulative, 1.0);
    Series *sent = chart_add(&chart, SERIES_LINE, INK_1, "sent", CURVE_SAMPLES);
    for (size_t i = 0; i < CURVE_SAMPLES; i++) {
        sent->x[i] = amplitude_at(i, CURVE_SAMPLES);
        sent->y[i] = constellation_cumulative(points, sent->x[i]);
    }
    plot_draw(page, rect, &chart);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Constellation *points = session_inspect(lab->session, &CONSTELLATION_INSPECTOR);
    if (lab_result(lab, page, body) == NULL || points == NULL)
        return;
    const Rect line = rect_take_top(&body, body.height > 20 ? 2 : 1);
    const Settings *settings = lab->session->settings;
    const bool is_complex = settings->signal == SIGNAL_COMPLEX;
    const size_t each = points->is_exact ? points->count : CONSTELLATION_POINTS;
    const size_t all = is_complex ? each * each : each;
    const Label count =
        label("%s%s points%s", points->is_exact ? "" : "Over ",
              (all < 100000 ? label("%zu", all) : number_abbreviated((double)all)).text,
              settings->shaping != SHAPING_OFF ? " before shaping" : "");
    const int x = page_text(page, line.x, line.y, INK_1 | STYLE_BOLD, count.text);
    page_label(page, x + 2, line.y, line.x + line.width - x - 2, INK_PLAIN,
               label("peak to average %.1f dB, kurtosis %.2f (uniform 1.8, Gaussian 3)",
                     to_db(points->peak * points->peak), points->kurtosis)
                   .text);
    if (is_complex) {
        const int taken = plane_draw(points, page, body) + 3;
        draw_amplitudes(lab, page, (Rect){body.x + taken, body.y, body.width - taken, body.height},
                        points);
        return;
    }
    draw_amplitudes(lab, page, rect_take_left(&body, body.width * 3 / 5), points);
    draw_cumulative(page, body, points);
}

static void tabulate(Lab *lab, Table *table) {
    const Constellation *points = session_inspect(lab->session, &CONSTELLATION_INSPECTOR);
    table_add_column(table, "amplitude", SHOW_GENERAL);
    table_add_column(table, "probability", SHOW_GENERAL);
    for (size_t i = 0; points != NULL && i < points->count; i++)
        table_add_numbers(table, (double[]){points->amplitudes[i], points->probabilities[i]}, 2);
}

const View CONSTELLATION_VIEW = {.name = "constellation",
                                 .tab = "Constellation",
                                 .help = "the transmitted points and their distribution",
                                 .draw = draw,
                                 .main_plot = 1,
                                 .tabulate = tabulate};
