#include "ui/draw/canvas.h"

#include <math.h>
#include <string.h>

#include "src/util/memory.h"

double canvas_x(const Canvas *canvas, double value) {
    const double position = axis_position(&canvas->x, value);
    return canvas->x.is_whole ? position * canvas->area.width
                              : 0.5 + position * (canvas->area.width - 1);
}

double canvas_y(const Canvas *canvas, double value) {
    return axis_position(&canvas->y, value) * (canvas->area.height - 1);
}

int canvas_floor(double value) {
    return (int)floor(fmin(fmax(value, -1e6), 1e6));
}

int canvas_column(const Canvas *canvas, double value) {
    return canvas->area.x + canvas_floor(canvas_x(canvas, value) - 1e-9);
}

int canvas_row_at(const Canvas *canvas, double height) {
    return canvas->area.y + canvas->area.height - 1 - canvas_floor(height + 0.5);
}

int canvas_row(const Canvas *canvas, double value) {
    return canvas_row_at(canvas, canvas_y(canvas, value));
}

/* Whether the cell holds a bar's top, or a foot that fills only part of it. */
static bool is_edge(const Page *page, int x, int y) {
    const PageCell *cell = page_cell(page, x, y);
    const PageCell *above = page_cell(page, x, y - 1);
    if (cell != NULL && cell->character == '#')
        return above == NULL || (above->character != '#' && above->character != '=');
    return cell != NULL && (cell->character == '=' || cell->character == U'\u2501' ||
                            (cell->character >= UPPER_HALF && cell->character < FULL_BLOCK));
}

void canvas_put(const Canvas *canvas, int x, int y, uint32_t unicode, char ascii, Style style) {
    if (rect_contains(canvas->area, x, y) && !(canvas->spares_edges && is_edge(canvas->page, x, y)))
        page_put(canvas->page, x, y, unicode, ascii, style);
}

static void extend(ColumnExtent *reach, double from, double to) {
    reach->low = fmin(reach->low, fmin(from, to));
    reach->high = fmax(reach->high, fmax(from, to));
    reach->rise += to - from;
}

ColumnExtent *canvas_trace(const Canvas *canvas, const Series *series, int per_cell) {
    const int columns = canvas->area.width * per_cell;
    ColumnExtent *extents = allocate((size_t)columns, sizeof *extents);
    for (int column = 0; column < columns; column++)
        extents[column] = (ColumnExtent){(double)INFINITY, -(double)INFINITY, 0.0};
    double last_x = (double)NAN;
    double last_y = 0.0;
    for (size_t i = 0; i < series->count; i++) {
        const double x = canvas_x(canvas, series->x[i]) * per_cell;
        const double y = canvas_y(canvas, series->y[i]);
        if (!isfinite(x) || !isfinite(y))
            continue;
        const double slope = x > last_x ? (y - last_y) / (x - last_x) : 0.0;
        for (int column = max_int(canvas_floor(last_x), 0);
             !isnan(last_x) && column <= min_int(canvas_floor(x), columns - 1); column++) {
            const double left = last_y + slope * (fmax(column, last_x) - last_x);
            const double right = x > last_x ? last_y + slope * (fmin(column + 1, x) - last_x) : y;
            extend(&extents[column], left, right);
        }
        last_x = x;
        last_y = y;
    }
    return extents;
}

bool cell_is_filled(const PageCell *cell) {
    return cell != NULL && cell->character > LOWER_EIGHTH + 3 && cell->character <= NARROW_BLOCK;
}

uint32_t braille_bit(int column, int pixel) {
    static const uint32_t DOTS[4][2] = {{0x40, 0x80}, {0x04, 0x20}, {0x02, 0x10}, {0x01, 0x08}};
    return DOTS[pixel % 4][column % 2];
}

void canvas_dot(const Canvas *canvas, int column, int pixel, Ink ink) {
    const int x = canvas->area.x + column / 2;
    const int y = canvas->area.y + canvas->area.height - 1 - pixel / 4;
    const PageCell *cell = page_cell(canvas->page, x, y);
    if (pixel < 0 || cell == NULL)
        return;
    const bool has_dots = (cell->character & ~0xffU) == BRAILLE;
    /* Over a filled cell the dots are cut out of the fill, which so keeps its shape. */
    const bool is_filled = cell_is_filled(cell) || (has_dots && (cell->style & STYLE_REVERSE));
    canvas_put(canvas, x, y, (has_dots ? cell->character : BRAILLE) | braille_bit(column, pixel),
               '.', is_filled ? cell->style | STYLE_REVERSE : (Style)ink);
}

/* ---- Scales ---- */

static const double STEPS[] = {1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 25.0};

/* With `unit` to a row and the ticks on rows. */
static Axis widened(Axis axis, int rows, double unit) {
    double low = axis.grows_downwards ? ceil(axis.high / unit - 1e-9) - (rows - 1)
                                      : floor(axis.low / unit + 1e-9);
    if (axis.low == -axis.high) /* 0 stays in the middle */
        low = fmin(low, -floor((rows - 1) / 2.0));
    axis.low = unit * low;
    axis.high = axis.low + unit * (rows - 1);
    return axis;
}

/* The added part gets no ticks at values that the data cannot have. */
static Ticks ticks_of_widened(const Axis *axis, const Axis *wider, double step) {
    Axis labelled = axis->is_capped ? *axis : *wider;
    if (axis->low >= 0.0)
        labelled.low = fmax(labelled.low, 0.0);
    return axis_ticks_every(&labelled, step);
}

static double score_of(double filled, size_t ticks, int apart, int rows) {
    const double spacing = apart == 1                ? 0.7
                           : apart == 2 && rows > 18 ? 0.85
                           : apart > 8               ? 0.82
                           : apart > 6               ? 0.92
                                                     : 1.0;
    return (filled > 0.67 ? filled : filled / 2.0) * (ticks < 2    ? 0.1
                                                      : ticks == 2 ? 0.75
                                                                   : spacing);
}

/* Tries a tick at every power, at every second one, and so on. The axis is extended downwards to
 * put the ticks on rows, unless that would leave much of it empty. */
static Axis scale_log_to_rows(Axis axis, int rows, Ticks *ticks) {
    static const double LEAST_FILLED = 0.75;
    Axis best = axis;
    double best_score = 0.0;
    for (size_t most = (size_t)(rows + 1) / 2; most >= 2; most--) {
        const Ticks tried = axis_ticks(&axis, most);
        if (tried.count < 2 || axis.high != tried.values[tried.count - 1])
            continue;
        const double step = log(tried.values[1] / tried.values[0]);
        const double exact_rows = (rows - 1) * step / log(axis.high / axis.low);
        const double apart = floor(exact_rows + 1e-9);
        const double score = score_of(apart / exact_rows, tried.count, (int)apart, rows);
        if (apart >= 2.0 && apart >= LEAST_FILLED * exact_rows && score > best_score + 0.1) {
            best_score = score;
            best.low = axis.high * exp(-step * (rows - 1) / apart);
            *ticks = tried;
        }
    }
    return best;
}

/* As many rows lie above 0 as below it, and all of them above the x axis' line. */
static Axis scale_centred_to_rows(Axis axis, int rows) {
    static const double OVERHANG = 0.4; /* how far past its middle the outermost row is used */
    const int half = (rows - 2) / 2;
    const double unit = axis.high / (half + OVERHANG);
    axis.high = half * unit;
    axis.low = axis.high - (rows - 1) * unit;
    return axis;
}

/* Tries each round step with the most rows between its ticks that still hold the axis. */
static Axis scale_linear_to_rows(Axis axis, int rows, Ticks *ticks) {
    const double span = axis.high - axis.low;
    Axis best = axis;
    double best_score = 0.0;
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        const double step = STEPS[i] * pow(10.0, floor(log10(span)) - 2.0);
        const double lead = STEPS[i] == 25.0 ? 0.1 : 1e-9;
        for (int apart = (int)fmin((rows - 1) * step / span + 1e-9, 4.0 * rows);
             apart >= 1 && (!axis.is_whole || step == floor(step)); apart--) {
            const Axis wider = widened(axis, rows, step / apart);
            if (wider.high < axis.high - 1e-9 * span || wider.low > axis.low + 1e-9 * span)
                continue;
            const Ticks tried = ticks_of_widened(&axis, &wider, step);
            const double score =
                score_of(span / (wider.high - wider.low), tried.count, apart, rows);
            if (score > best_score + lead && tried.count < MAX_TICKS) {
                best_score = score;
                best = wider;
                *ticks = tried;
            }
            break;
        }
    }
    return best;
}

Axis scale_to_rows(Axis axis, int rows, Ticks *ticks) {
    const double span = axis.high - axis.low;
    *ticks = axis_ticks(&axis, (size_t)(axis.is_exact ? max_int(rows / 4, 3) : (rows + 1) / 2));
    if (axis.is_exact && ticks->count < 2)
        *ticks = axis_ticks(&axis, 5);
    if (axis.is_centred && rows > 3)
        return scale_centred_to_rows(axis, rows);
    if (axis.is_log && rows > 2)
        return scale_log_to_rows(axis, rows, ticks);
    if (axis.is_exact || axis.is_log || rows < 3 || !(span > 1e-290 && span < 1e300))
        return axis;
    return scale_linear_to_rows(axis, rows, ticks);
}

static double label_room(const Ticks *ticks) {
    size_t widest = 1;
    for (size_t i = 0; i < ticks->count; i++)
        widest = strlen(ticks->labels[i]) > widest ? strlen(ticks->labels[i]) : widest;
    return (double)widest + 1.0;
}

/* Whether each item can get the same number of columns, and less than a quarter stay empty. */
static bool fills_evenly(double items, int columns) {
    return items <= columns && 4 * (columns % (int)items) < columns;
}

Axis scale_to_even_items(Axis axis, int columns, double first) {
    const double items = axis.high - axis.low;
    if (items > columns || fills_evenly(items, columns))
        return axis;
    const int even = columns / (columns / (int)items);
    axis.low = fmax(axis.low - floor((even - items) / 2.0), first - 0.5);
    axis.high = axis.low + even;
    return axis;
}

int scale_to_columns(Axis *axis, int columns, Ticks *ticks) {
    if (axis->log_offset > 0.0) {
        *ticks = axis_ticks(axis, (size_t)columns / 7);
        return columns;
    }
    const double items = axis->high - axis->low;
    const int ends = axis->is_whole ? 0 : 1;
    if (axis->is_whole && fills_evenly(items, columns))
        columns = columns / (int)items * (int)items;
    const bool is_even = axis->is_whole && items <= columns && columns % (int)items == 0;
    for (size_t most = axis->is_exact
                           ? (size_t)max_int(columns / 8, 3)
                           : (size_t)columns / (axis->is_whole && items < 21.0 ? 3 : 5) + 1;
         ; most--) {
        *ticks = axis_ticks(axis, most);
        if (ticks->count < 2)
            return columns;
        const double *last = &ticks->values[ticks->count - 1];
        const double share = axis_position(axis, last[0]) - axis_position(axis, last[-1]);
        const double apart = floor(share * (columns - ends) + 1e-9);
        if (most > 2 && (apart < label_room(ticks) + (axis->is_whole ? 0.0 : 1.0) ||
                         (!is_even && apart < 0.88 * share * (columns - ends) && ticks->count > 4)))
            continue;
        if (is_even || axis->is_exact || apart < 1.0)
            return columns;
        const double used = ceil(apart / share - 1e-6);
        axis->high = axis_value(axis, used * share / apart);
        return (int)used + ends;
    }
}
