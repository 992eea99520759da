#include "src/report/chart.h"

#include "src/util/memory.h"

#include <gsl/gsl_permute_double.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Axes ---- */

Axis axis_between(double low, double high, const char *name) {
    Axis axis = {.low = low, .high = high > low ? high : low + fmax(1.0, fabs(low))};
    snprintf(axis.name, sizeof axis.name, "%s", name);
    return axis;
}

Axis axis_of_items(double first, double last, const char *name) {
    Axis axis = axis_between(first - 0.5, last + 0.5, name);
    axis.is_whole = true;
    return axis;
}

Axis axis_centred(double peak) {
    Axis axis = axis_between(-peak, peak, "");
    axis.is_exact = axis.is_centred = true;
    return axis;
}

Label axis_caption(const Axis *axis) {
    return axis->note != NULL ? label("%s, %s", axis->name, axis->note) : label("%s", axis->name);
}

double axis_position(const Axis *axis, double value) {
    const double start = axis->low + axis->log_offset;
    if (axis->log_offset > 0.0)
        return log1p((value - axis->low) / start) / log1p((axis->high - axis->low) / start);
    if (axis->is_log)
        return value > 0.0 ? log(value / axis->low) / log(axis->high / axis->low) : (double)NAN;
    /* Halved, so that a span near the largest double does not overflow. */
    return (value / 2.0 - axis->low / 2.0) / (axis->high / 2.0 - axis->low / 2.0);
}

double axis_value(const Axis *axis, double position) {
    const double start = axis->low + axis->log_offset;
    if (axis->log_offset > 0.0)
        return axis->low + start * expm1(position * log1p((axis->high - axis->low) / start));
    return axis->is_log ? axis->low * pow(axis->high / axis->low, position)
                        : axis->low * (1.0 - position) + axis->high * position;
}

double round_ceiling(double value) {
    static const double ROUND[] = {1,   1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3,
                                   3.5, 4,   4.5, 5,   5.5, 6,   7, 8,   9,   10};
    if (!(value > 0.0))
        return 1.0;
    if (value < 1e-300 || value > 1e307)
        return fmax(value, 1e-300);
    const double decade = pow(10.0, floor(log10(value)));
    size_t i = 0;
    while (i + 1 < COUNT_OF(ROUND) && ROUND[i] * decade < value * (1.0 - 1e-9))
        i++;
    return ROUND[i] * decade;
}

static void add_tick(Ticks *ticks, double value) {
    char *text = ticks->labels[ticks->count];
    const double size = fabs(value);
    if (size == 0.0 || (size > 0.00099 && size < 1e5)) {
        snprintf(text, sizeof ticks->labels[0], "%.8g", value + 0.0);
    } else {
        const double exponent = floor(log10(size) + 1e-9);
        snprintf(text, sizeof ticks->labels[0], "%.3ge%.0f", value / pow(10.0, exponent), exponent);
    }
    ticks->values[ticks->count++] = value;
}

static Ticks log_ticks(const Axis *axis, size_t most) {
    Ticks ticks = {0};
    const double base = axis->is_base_two ? 2.0 : 10.0;
    const int first = (int)ceil(log(axis->low) / log(base) - 1e-9);
    const int last = (int)floor(log(axis->high) / log(base) + 1e-9);
    const int stride = (last - first) / (int)most + 1;
    for (int power = last - (last - first) / stride * stride; power <= last; power += stride)
        add_tick(&ticks, pow(base, power));
    /* If one power of ten needs an exponent then all get one, so that they read as a series. */
    const bool has_exponents = !axis->is_base_two && ticks.count > 0 &&
                               (ticks.values[0] < 0.00099 || ticks.values[ticks.count - 1] >= 1e5);
    for (size_t i = 0; has_exponents && i < ticks.count; i++)
        if (ticks.values[i] != 1.0)
            snprintf(ticks.labels[i], sizeof ticks.labels[i], "1e%.0f", log10(ticks.values[i]));
    return ticks;
}

/* Such an axis is linear at one end and logarithmic at the other, so no one step suits it. The
 * roundest values are tried first, and each is kept if it stands clear of those before it. */
static Ticks offset_log_ticks(const Axis *axis, size_t most) {
    enum { DECADES = 16 };
    static const double DIGITS[] = {0.0, 1.0, 5.0, 2.0, 3.0, 7.0, 4.0, 6.0, 8.0, 9.0};
    double kept[MAX_TICKS];
    size_t count = 0;
    for (size_t i = 0; i < DECADES * COUNT_OF(DIGITS) && count < most; i++) {
        const double value =
            DIGITS[i / DECADES] * pow(10.0, floor(log10(axis->high)) - (double)(i % DECADES));
        const double position = axis_position(axis, value);
        bool is_clear = fabs(position - 0.5) <= 0.5 + 1e-9;
        for (size_t k = 0; k < count; k++)
            is_clear &= fabs(position - axis_position(axis, kept[k])) * (double)most >= 1.0;
        if (is_clear)
            kept[count++] = value;
    }
    gsl_sort(kept, 1, count);
    Ticks ticks = {0};
    for (size_t i = 0; i < count; i++)
        add_tick(&ticks, kept[i]);
    return ticks;
}

Ticks axis_ticks(const Axis *axis, size_t most) {
    static const double FACTORS[] = {2.0, 2.5, 2.0}; /* 1, 2, 5, 10, ... */
    most = most < 2 ? 2 : most > MAX_TICKS ? MAX_TICKS : most;
    if (axis->log_offset > 0.0)
        return offset_log_ticks(axis, most);
    if (axis->is_log)
        return log_ticks(axis, most);
    const double half_span = axis->high / 2.0 - axis->low / 2.0;
    double step = pow(10.0, floor(log10(half_span / (double)most)));
    if (axis->is_whole || !(step > 0.0))
        step = fmax(step, 1.0);
    for (size_t i = 0;
         i < 12 && floor(axis->high / step + 1e-9) - ceil(axis->low / step - 1e-9) >= (double)most;
         i++)
        step *= FACTORS[i % 3];
    return axis_ticks_every(axis, step);
}

Ticks axis_ticks_every(const Axis *axis, double step) {
    const double first = ceil(axis->low / step - 1e-9);
    const double count = floor(axis->high / step + 1e-9) - first + 1.0;
    Ticks ticks = {0};
    /* Counting from 1, the first item deserves a label too. */
    if (axis->is_whole && axis->low == 0.5 && step > 2.0 && count < MAX_TICKS)
        add_tick(&ticks, 1.0);
    for (size_t i = 0; (double)i < count && ticks.count < MAX_TICKS; i++)
        add_tick(&ticks, (first + (double)i) * step);
    for (size_t i = 0; i < ticks.count && axis->items[0][0] != '\0'; i++)
        if (ticks.values[i] >= 1.0 && ticks.values[i] <= MAX_NAMED_ITEMS)
            memcpy(ticks.labels[i], axis->items[(size_t)ticks.values[i] - 1], TICK_LABEL_SIZE);
    return ticks;
}

/* ---- Series and charts ---- */

Series *chart_add(Chart *chart, SeriesKind kind, Ink ink, const char *name, size_t count) {
    Series *series = &chart->series[chart->series_count++];
    *series = (Series){.kind = kind,
                       .ink = ink,
                       .count = count,
                       .x = allocate(count, sizeof(double)),
                       .y = allocate(count, sizeof(double))};
    snprintf(series->name, sizeof series->name, "%s", name);
    for (size_t i = 0; i < count; i++)
        series->x[i] = series->y[i] = (double)NAN;
    return series;
}

Series *chart_add_values(Chart *chart, SeriesKind kind, Ink ink, const char *name, size_t count,
                         const double *x, double first_x, const double *y) {
    Series *series = chart_add(chart, kind, ink, name, count);
    for (size_t i = 0; i < count; i++) {
        series->x[i] = x != NULL ? x[i] : first_x + (double)i;
        series->y[i] = y[i];
    }
    return series;
}

Series *chart_add_point(Chart *chart, char marker, Ink ink, const char *name, double x, double y) {
    Series *series = chart_add_values(chart, SERIES_POINTS, ink, name, 1, &x, 0.0, &y);
    series->marker = marker;
    return series;
}

void chart_add_key(Chart *chart, char marker, Ink ink, const char *name) {
    chart_add_point(chart, marker, ink, name, (double)NAN, (double)NAN)->role = ROLE_PICTURE;
}

void series_put(Series *series, size_t index, double x, CapacityGap gap) {
    if (series->gaps == NULL) {
        series->gaps = allocate(series->count, sizeof(CapacityGap));
        for (size_t i = 0; i < series->count; i++)
            series->gaps[i] = capacity_gap_of_limit((double)NAN);
    }
    series->gaps[index] = gap;
    series->x[index] = x;
    series->y[index] = gap.value[series->measure];
}

Series *series_set_alias(Series *series, const char *alias) {
    snprintf(series->alias, sizeof series->alias, "%.47s", alias);
    return series;
}

double series_error(const Series *series, size_t index) {
    return series->gaps != NULL ? series->gaps[index].error[series->measure] : (double)NAN;
}

static const char NO_ERRORS_MARKER = 'v';

/* A further trace may have lowered the axis, so the marks of all traces are put at its foot. */
static void mark_no_errors(Chart *chart, Ink ink, size_t count, const double *x,
                           const double *fer) {
    Series *marks = chart_add(chart, SERIES_POINTS, ink, "", count);
    marks->marker = NO_ERRORS_MARKER;
    marks->role = ROLE_PICTURE;
    marks->is_isolated = true;
    for (size_t i = 0; i < count; i++)
        marks->x[i] = fer[i] == 0.0 ? x[i] : (double)NAN;
    bool is_named = false;
    for (Series *series = chart->series; series <= marks; series++)
        for (size_t i = 0; series->marker == NO_ERRORS_MARKER && i < series->count; i++) {
            if (isnan(series->x[i]))
                continue;
            series->y[i] = chart->y.low;
            if (!is_named)
                snprintf(series->name, sizeof series->name, "no errors");
            is_named = true;
        }
}

void chart_add_error_rates(Chart *chart, const char *name, size_t number, size_t count,
                           const double *x, const double *fer, const double *ber) {
    const bool is_alone = *name == '\0';
    const Ink ink = ink_of_trace(number);
    double lowest = chart->y.is_log ? chart->y.low : 1e-2;
    for (size_t i = 0; i < count; i++)
        lowest = ber[i] > 0.0 ? fmin(lowest, ber[i]) : lowest;
    chart->y = (Axis){.low = pow(10.0, floor(log10(lowest) + 1e-9)), .high = 1.0, .is_log = true};
    series_sort(
        chart_add_values(chart, SERIES_DOTTED, is_alone ? INK_2 : ink, "", count, x, 0.0, ber));
    series_sort(chart_add_values(chart, SERIES_LINE, ink, "", count, x, 0.0, fer));
    chart_add_values(chart, SERIES_POINTS, ink, is_alone ? "FER" : label("FER, %s", name).text,
                     count, x, 0.0, fer)
        ->marker = marker_of_trace(number);
    series_set_alias(chart_add_values(chart, SERIES_POINTS, is_alone ? INK_2 : ink,
                                      number == 0 ? "BER" : "", count, x, 0.0, ber),
                     label("BER, %s", name).text)
        ->marker = 'b';
    mark_no_errors(chart, ink, count, x, fer);
}

void series_sort(Series *series) {
    size_t known = 0;
    while (known < series->count && !isnan(series->x[known]))
        known++;
    size_t *order = allocate(known, sizeof *order);
    CapacityGap *gaps =
        series->gaps != NULL ? duplicate(series->gaps, known, sizeof(CapacityGap)) : NULL;
    gsl_sort_index(order, series->x, 1, known);
    gsl_permute(order, series->x, 1, known);
    gsl_permute(order, series->y, 1, known);
    for (size_t i = 0; gaps != NULL && i < known; i++)
        series->gaps[i] = gaps[order[i]];
    free(gaps);
    free(order);
}

Chart chart_copy(const Chart *chart) {
    Chart copy = *chart;
    for (Series *series = copy.series; series < copy.series + copy.series_count; series++) {
        series->x = duplicate(series->x, series->count, sizeof(double));
        series->y = duplicate(series->y, series->count, sizeof(double));
        if (series->weights != NULL)
            series->weights = duplicate(series->weights, series->count, sizeof(float));
        if (series->gaps != NULL)
            series->gaps = duplicate(series->gaps, series->count, sizeof(CapacityGap));
    }
    return copy;
}

void chart_free(Chart *chart) {
    for (size_t i = 0; i < chart->series_count; i++) {
        free(chart->series[i].x);
        free(chart->series[i].y);
        free(chart->series[i].gaps);
        free(chart->series[i].weights);
    }
    chart->series_count = 0;
}

bool point_is_below(const Axis *y, const Series *point) {
    return point->y[0] < y->low;
}

Label point_name(const Axis *y, const Series *point) {
    return point_is_below(y, point) ? label("%s at %.2g", point->name, point->y[0])
                                    : label("%s", point->name);
}

bool series_starts_light(const Series *series) {
    return series->kind == SERIES_STEPS && series->count > 1 && series->x[0] == series->x[1];
}

bool series_is_in_legend(const Series *series) {
    return series->name[0] != '\0' && series->role != ROLE_DATA;
}

size_t chart_line_ends(const Chart *chart, LineEnd ends[MAX_SERIES]) {
    size_t count = 0;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        if (!series_is_in_legend(series))
            continue;
        double y = chart->y.low;
        for (size_t i = 0; i < series->count; i++)
            if (axis_position(&chart->x, series->x[i]) <= 1.0 + 1e-9 && isfinite(series->y[i]))
                y = series->y[i];
        size_t place = count++;
        for (; place > 0 && ends[place - 1].y < y; place--)
            ends[place] = ends[place - 1];
        ends[place] = (LineEnd){series, y};
    }
    return count;
}

double chart_peak(const Chart *chart) {
    double peak = 0.0;
    for (size_t s = 0; s < chart->series_count; s++)
        for (size_t i = 0; i < chart->series[s].count; i++)
            peak = fmax(peak, fabs(chart->series[s].y[i]));
    return peak;
}

Ink ink_of_trace(size_t index) {
    return (Ink)(INK_1 + index % 5);
}

char marker_of_trace(size_t index) {
    static const char MARKERS[] = "o+x*#%&=";
    return MARKERS[index % (sizeof MARKERS - 1)];
}

void chart_tabulate(const Chart *chart, Table *table) {
    static const char *const NAMES[] = {"plot", "series", "x", "y"};
    while (table->column_count < COUNT_OF(NAMES))
        table_add_column(table, NAMES[table->column_count], SHOW_GENERAL);
    for (size_t s = 0; s < chart->series_count; s++) {
        const Series *series = &chart->series[s];
        for (size_t i = 0; i < series->count; i++) {
            if (isnan(series->y[i]) || series->role == ROLE_PICTURE)
                continue;
            table_add_text(table, chart->data_name != NULL ? chart->data_name : chart->title.text);
            table_add_text(table, series->name);
            table_add_number(table, series->x[i]);
            table_add_number(table, series->y[i]);
        }
    }
}
