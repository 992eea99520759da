#include "src/report/chart.h"

#include "src/util/memory.h"

#include <gsl/gsl_permute_double.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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

void series_put(Series *series, size_t index, double x, Standing standing) {
    if (series->standings == NULL) {
        series->standings = allocate(series->count, sizeof(Standing));
        for (size_t i = 0; i < series->count; i++)
            series->standings[i] = standing_of_limit((double)NAN);
    }
    series->standings[index] = standing;
    series->x[index] = x;
    series->y[index] = standing.value[series->measure];
}

Series *series_call(Series *series, const char *alias) {
    snprintf(series->alias, sizeof series->alias, "%.47s", alias);
    return series;
}

double series_heaviest(const Series *series) {
    float heaviest = 1.0F;
    for (size_t i = 0; i < series->count; i++)
        heaviest = fmaxf(heaviest, series->weights[i]);
    return (double)heaviest;
}

double series_error(const Series *series, size_t index) {
    return series->standings != NULL ? series->standings[index].error[series->measure]
                                     : (double)NAN;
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
    series_call(chart_add_values(chart, SERIES_POINTS, is_alone ? INK_2 : ink,
                                 number == 0 ? "BER" : "", count, x, 0.0, ber),
                label("BER, %s", name).text)
        ->marker = 'b';
}

void series_sort(Series *series) {
    size_t known = 0;
    while (known < series->count && !isnan(series->x[known]))
        known++;
    size_t *order = allocate(known, sizeof *order);
    Standing *standings =
        series->standings != NULL ? duplicate(series->standings, known, sizeof(Standing)) : NULL;
    gsl_sort_index(order, series->x, 1, known);
    gsl_permute(order, series->x, 1, known);
    gsl_permute(order, series->y, 1, known);
    for (size_t i = 0; standings != NULL && i < known; i++)
        series->standings[i] = standings[order[i]];
    free(standings);
    free(order);
}

Chart chart_copy(const Chart *chart) {
    Chart copy = *chart;
    for (Series *series = copy.series; series < copy.series + copy.series_count; series++) {
        series->x = duplicate(series->x, series->count, sizeof(double));
        series->y = duplicate(series->y, series->count, sizeof(double));
        if (series->weights != NULL)
            series->weights = duplicate(series->weights, series->count, sizeof(float));
        if (series->standings != NULL)
            series->standings = duplicate(series->standings, series->count, sizeof(Standing));
    }
    return copy;
}

void chart_free(Chart *chart) {
    for (size_t i = 0; i < chart->series_count; i++) {
        free(chart->series[i].x);
        free(chart->series[i].y);
        free(chart->series[i].standings);
        free(chart->series[i].weights);
    }
    chart->series_count = 0;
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
            table_add_text(table, chart->title.text);
            table_add_text(table, series->name);
            table_add_number(table, series->x[i]);
            table_add_number(table, series->y[i]);
        }
    }
}
