#include "ui/draw/canvas.h"

#include "src/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { BRAILLE = 0x2800, LOWER_EIGHTH = 0x2581, WIDEST_BAR = 12 };

/* What a line covers in one column of pixels, in the units of canvas_y. */
typedef struct {
    double low, high;
    double rise; /* from its left edge to its right */
} Reach;

double canvas_x(const Canvas *canvas, double value) {
    const double position = axis_position(&canvas->x, value);
    return canvas->x.is_whole ? position * canvas->area.width
                              : 0.5 + position * (canvas->area.width - 1);
}

double canvas_y(const Canvas *canvas, double value) {
    return axis_position(&canvas->y, value) * (canvas->area.height - 1);
}

/* Far enough outside to be clipped, near enough to fit an int. NaN is outside too. */
static int to_int(double value) {
    return (int)floor(fmin(fmax(value, -1e6), 1e6));
}

int canvas_column(const Canvas *canvas, double value) {
    return canvas->area.x + to_int(canvas_x(canvas, value) - 1e-9);
}

static int row_of(const Canvas *canvas, double height) {
    return canvas->area.y + canvas->area.height - 1 - to_int(height + 0.5);
}

int canvas_row(const Canvas *canvas, double value) {
    return row_of(canvas, canvas_y(canvas, value));
}

static void put(const Canvas *canvas, int x, int y, uint32_t unicode, char ascii, Style style) {
    if (rect_contains(canvas->area, x, y))
        page_put(canvas->page, x, y, unicode, ascii, style);
}

static void extend(Reach *reach, double from, double to) {
    reach->low = fmin(reach->low, fmin(from, to));
    reach->high = fmax(reach->high, fmax(from, to));
    reach->rise += to - from;
}

/* Joins the points, which run left to right, with straight lines. The caller frees the array. */
static Reach *trace(const Canvas *canvas, const Series *series, int per_cell) {
    const int columns = canvas->area.width * per_cell;
    Reach *reaches = allocate((size_t)columns, sizeof *reaches);
    for (int column = 0; column < columns; column++)
        reaches[column] = (Reach){(double)INFINITY, -(double)INFINITY, 0.0};
    double last_x = (double)NAN;
    double last_y = 0.0;
    for (size_t i = 0; i < series->count; i++) {
        const double x = canvas_x(canvas, series->x[i]) * per_cell;
        const double y = canvas_y(canvas, series->y[i]);
        if (!isfinite(x) || !isfinite(y))
            continue;
        const double slope = x > last_x ? (y - last_y) / (x - last_x) : 0.0;
        for (int column = max_int(to_int(last_x), 0);
             !isnan(last_x) && column <= min_int(to_int(x), columns - 1); column++) {
            const double left = last_y + slope * (fmax(column, last_x) - last_x);
            const double right = x > last_x ? last_y + slope * (fmin(column + 1, x) - last_x) : y;
            extend(&reaches[column], left, right);
        }
        last_x = x;
        last_y = y;
    }
    return reaches;
}

static bool is_mostly_filled(const PageCell *cell) {
    return cell != NULL && cell->character > LOWER_EIGHTH + 3 &&
           cell->character <= LOWER_EIGHTH + 7;
}

static void put_dot(const Canvas *canvas, int column, int pixel, Ink ink) {
    static const uint32_t DOTS[4][2] = {{0x40, 0x80}, {0x04, 0x20}, {0x02, 0x10}, {0x01, 0x08}};
    const int x = canvas->area.x + column / 2;
    const int y = canvas->area.y + canvas->area.height - 1 - pixel / 4;
    const PageCell *cell = page_cell(canvas->page, x, y);
    if (pixel < 0 || cell == NULL)
        return;
    const bool has_dots = (cell->character & ~0xffU) == BRAILLE;
    /* Over a filled cell the dots are cut out of the fill, which so keeps its shape. */
    const bool is_filled = is_mostly_filled(cell) || (has_dots && (cell->style & STYLE_REVERSE));
    put(canvas, x, y, (has_dots ? cell->character : BRAILLE) | DOTS[pixel % 4][column % 2], ' ',
        is_filled ? cell->style | STYLE_REVERSE : (Style)ink);
}

static void draw_braille_line(const Canvas *canvas, const Series *series) {
    Reach *reaches = trace(canvas, series, 2);
    const int stride = series->kind == SERIES_DOTTED ? 2 : 1;
    for (int column = 0; column < 2 * canvas->area.width; column += stride) {
        const double low = 4.0 * (reaches[column].low + 0.5);
        const double high = 4.0 * (reaches[column].high + 0.5);
        if (low > high)
            continue;
        const double middle = (low + high) / 2.0;
        const int last = min_int(to_int(fmax(high - 0.5, middle)), 4 * canvas->area.height);
        for (int pixel = max_int(to_int(fmin(low + 0.5, middle)), 0); pixel <= last;
             pixel += stride)
            put_dot(canvas, column, pixel, series->ink);
    }
    free(reaches);
}

/* A cell has two heights to offer: '_' and '-' for a line, '.' and '\'' for a dotted one. */
static void draw_ascii_line(const Canvas *canvas, const Series *series) {
    Reach *reaches = trace(canvas, series, 1);
    const bool is_dotted = series->kind == SERIES_DOTTED;
    for (int column = 0; column < canvas->area.width; column++) {
        const Reach reach = reaches[column];
        const double middle = (reach.low + reach.high) / 2.0;
        const int x = canvas->area.x + column;
        if (reach.low > reach.high)
            continue;
        if (reach.high - reach.low < 0.8) {
            const double height = is_dotted ? middle : middle + 0.25;
            const bool is_upper = height - floor(height + 0.5) >= 0.0;
            put(canvas, x, row_of(canvas, height), 0, (is_dotted ? ".'" : "_-")[is_upper],
                series->ink);
            continue;
        }
        const int top = max_int(row_of(canvas, fmax(reach.high - 0.5, middle)), canvas->area.y);
        const int bottom = min_int(row_of(canvas, fmin(reach.low + 0.5, middle)),
                                   canvas->area.y + canvas->area.height);
        const size_t slant = bottom - top > 1 ? 0 : reach.rise > 0.0 ? 1 : 2;
        for (int y = top; y <= bottom; y++)
            put(canvas, x, y, 0, (is_dotted ? ":.." : "|/\\")[slant], series->ink);
    }
    free(reaches);
}

static void put_marker(const Canvas *canvas, const Series *series, size_t index) {
    const int x = canvas_column(canvas, series->x[index]);
    const int y = canvas_row(canvas, series->y[index]);
    const Style fill = is_mostly_filled(page_cell(canvas->page, x, y)) ? STYLE_REVERSE : 0;
    if (!isnan(series->y[index]))
        put(canvas, x, y, (unsigned char)series->marker, series->marker,
            series->ink | STYLE_BOLD | fill);
}

static void draw_line(const Canvas *canvas, const Series *series) {
    if (canvas->page->is_unicode)
        draw_braille_line(canvas, series);
    else
        draw_ascii_line(canvas, series);
    for (size_t quarter = 2; series->marker != '\0' && series->count > 0 && quarter <= 4; quarter++)
        put_marker(canvas, series, (series->count - 1) * quarter / 4);
}

/* Upwards from the x axis' line, which itself takes the first half cell. */
static void fill_column(const Canvas *canvas, int x, double height, Ink ink, bool is_light) {
    const double cells = fmin(height - 0.5, canvas->area.height);
    const int base = canvas->area.y + canvas->area.height - 2;
    if (!(height > 0.02))
        return;
    const int eighths = max_int(to_int(8.0 * cells + 0.5), 1);
    for (int row = 0; 8 * row < eighths; row++) {
        int part = min_int(eighths - 8 * row, 8);
        /* Over another fill, part of a cell would leave a hole. */
        const PageCell *under = page_cell(canvas->page, x, base - row);
        if (is_mostly_filled(under) || (under != NULL && under->character == '#')) {
            if (part < 4)
                break;
            part = 8;
        }
        const char ascii = (is_light ? "___...:::" : "___===###")[part];
        if (canvas->page->is_unicode || ascii != '_' || row == 0)
            put(canvas, x, base - row,
                is_light && part == 8 ? U'\u2592' : LOWER_EIGHTH + (uint32_t)part - 1, ascii, ink);
    }
}

/* Where bars outnumber columns, a column shows the tallest of its share. */
static void draw_bars(const Canvas *canvas, const Series *series) {
    const double slot = canvas_x(canvas, 1.0) - canvas_x(canvas, 0.0);
    const int whole = to_int(slot + 1e-9);
    const double width = whole < 2 ? slot : min_int(whole - max_int(whole / 4, 1), WIDEST_BAR);
    double *heights = allocate((size_t)canvas->area.width, sizeof *heights);
    for (size_t i = 0; i < series->count; i++) {
        const double left = canvas_x(canvas, series->x[i]) - width / 2.0 + 0.5 - 1e-6;
        const int first = min_int(to_int(left), canvas->area.width - 1);
        const int end = min_int(max_int(to_int(left + width), first + 1), canvas->area.width);
        for (int column = max_int(first, 0); column < end; column++)
            heights[column] = fmax(heights[column], canvas_y(canvas, series->y[i]));
    }
    for (int column = 0; column < canvas->area.width; column++)
        fill_column(canvas, canvas->area.x + column, heights[column], series->ink, false);
    free(heights);
}

static void draw_area(const Canvas *canvas, const Series *series) {
    Reach *reaches = trace(canvas, series, 1);
    for (int column = 0; column < canvas->area.width; column++)
        if (reaches[column].low <= reaches[column].high)
            fill_column(canvas, canvas->area.x + column,
                        (reaches[column].low + reaches[column].high) / 2.0, series->ink, false);
    free(reaches);
}

static void draw_steps(const Canvas *canvas, const Series *series) {
    size_t step = 0;
    bool is_light = false;
    for (int column = 0; column < canvas->area.width && series->count > 1; column++) {
        bool is_new_step = false;
        for (; step + 2 < series->count && canvas_x(canvas, series->x[step + 1]) <= column + 0.5;
             step++)
            is_new_step |= series->x[step] == series->x[step + 1];
        is_light ^= is_new_step;
        fill_column(canvas, canvas->area.x + column, canvas_y(canvas, series->y[step]), series->ink,
                    is_light);
    }
}

static void draw_fine_stems(const Canvas *canvas, const Series *series) {
    const int zero = to_int(4.0 * (canvas_y(canvas, 0.0) + 0.5));
    for (size_t i = 0; i < series->count; i++) {
        const int tip = to_int(4.0 * (canvas_y(canvas, series->y[i]) + 0.5));
        const int last = min_int(max_int(tip, zero), 4 * canvas->area.height);
        for (int pixel = max_int(min_int(tip, zero), 0); pixel <= last; pixel++)
            put_dot(canvas, max_int(to_int(2.0 * canvas_x(canvas, series->x[i])), 0), pixel,
                    series->ink);
    }
}

static void draw_stems(const Canvas *canvas, const Series *series) {
    const int zero = canvas_row(canvas, 0.0);
    const bool has_heads = series->count <= (size_t)canvas->area.width;
    if (!has_heads && canvas->page->is_unicode) {
        draw_fine_stems(canvas, series);
        return;
    }
    const char head = (char)(series->marker != '\0' ? series->marker : 'o');
    for (size_t i = 0; i < series->count; i++) {
        const int x = canvas_column(canvas, series->x[i]);
        const int tip = canvas_row(canvas, series->y[i]);
        const int last = min_int(max_int(tip, zero), canvas->area.y + canvas->area.height);
        if (isnan(series->y[i]))
            continue;
        for (int y = max_int(min_int(tip, zero), canvas->area.y); y <= last && tip != zero; y++)
            put(canvas, x, y, y == zero ? U'\u253c' : U'\u2502', y == zero ? '+' : '|',
                series->ink);
        if (has_heads)
            put(canvas, x, tip, (unsigned char)head, head, series->ink | STYLE_BOLD);
    }
}

static void draw_rule(const Canvas *canvas, const Series *series) {
    for (int row = 0; row + 1 < canvas->area.height; row++)
        put(canvas, canvas_column(canvas, series->x[0]), canvas->area.y + row, U'\u250a', ':',
            series->ink);
}

static void draw_points(const Canvas *canvas, const Series *series) {
    for (size_t i = 0; i < series->count; i++)
        put_marker(canvas, series, i);
}

void canvas_draw(const Canvas *canvas, const Series *series) {
    static void (*const DRAW[])(const Canvas *, const Series *) = {
        [SERIES_LINE] = draw_line,   [SERIES_DOTTED] = draw_line, [SERIES_POINTS] = draw_points,
        [SERIES_BARS] = draw_bars,   [SERIES_STEMS] = draw_stems, [SERIES_AREA] = draw_area,
        [SERIES_STEPS] = draw_steps, [SERIES_RULE] = draw_rule};
    DRAW[series->kind](canvas, series);
}

void canvas_draw_sample(Page *page, int x, int y, const Series *series) {
    static const struct {
        uint32_t unicode;
        char ascii;
    } SAMPLES[] = {[SERIES_LINE] = {U'\u2812', '-'},  [SERIES_DOTTED] = {U'\u2802', '.'},
                   [SERIES_POINTS] = {' ', ' '},      [SERIES_BARS] = {U'\u2586', '#'},
                   [SERIES_STEMS] = {' ', ' '},       [SERIES_AREA] = {U'\u2586', '#'},
                   [SERIES_STEPS] = {U'\u2586', '#'}, [SERIES_RULE] = {U'\u250a', ':'}};
    const char marker =
        (char)(series->kind == SERIES_STEMS && series->marker == '\0' ? 'o' : series->marker);
    const bool is_light =
        series->kind == SERIES_STEPS && series->count > 1 && series->x[0] == series->x[1];
    for (int part = 0; part < 2; part++)
        page_put(page, x + part, y, is_light ? U'\u2592' : SAMPLES[series->kind].unicode,
                 (char)(is_light ? ':' : SAMPLES[series->kind].ascii), series->ink);
    if (marker != '\0')
        page_put(page, x + 1, y, (unsigned char)marker, marker, series->ink | STYLE_BOLD);
}
