#include "src/report/reading.h"

#include "src/util/memory.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double SAME_PLACE = 1e-9; /* of the axis */

static bool is_read(const Series *series) {
    return series->kind != SERIES_RULE &&
           (series->role != ROLE_PICTURE || series->alias[0] != '\0');
}

/* The nearest point on the side that `direction` gives, or with 0 on either. NaN if none. */
static double next_point(const Chart *chart, double x, int direction) {
    const double from = axis_position(&chart->x, x);
    double best = (double)NAN;
    double least = (double)INFINITY;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++)
        for (size_t i = 0; is_read(series) && i < series->count; i++) {
            const double position = axis_position(&chart->x, series->x[i]);
            const double distance =
                direction == 0 ? fabs(position - from) : direction * (position - from) - SAME_PLACE;
            if (distance >= 0.0 && distance < least && fabs(position - 0.5) <= 0.5 + SAME_PLACE &&
                !isnan(series->y[i])) {
                least = distance;
                best = series->x[i];
            }
        }
    return best;
}

double reading_nearest(const Chart *chart, double x) {
    const double nearest = next_point(chart, x, 0);
    return isnan(nearest) ? x : nearest;
}

/* A cubic through four points, if it stays between the two that it lies between. */
static double between(const Chart *chart, const Series *series, size_t left, double place) {
    const size_t count = series->count < 4 ? 2 : 4;
    const size_t first = count == 2                 ? left
                         : left == 0                ? 0
                         : left + 3 > series->count ? series->count - 4
                                                    : left - 1;
    double x[4];
    double y[4];
    double differences[4];
    for (size_t i = 0; i < count; i++) {
        x[i] = axis_position(&chart->x, series->x[first + i]);
        y[i] = chart->y.is_log ? log(series->y[first + i]) : series->y[first + i];
    }
    const size_t k = left - first;
    gsl_poly_dd_init(differences, x, y, count);
    double value = gsl_poly_dd_eval(differences, x, count, place);
    if (!((value - y[k]) * (value - y[k + 1]) <= 0.0))
        value = y[k] + (y[k + 1] - y[k]) * (place - x[k]) / (x[k + 1] - x[k]);
    return chart->y.is_log ? exp(value) : value;
}

/* Of a density: the mean size of the amplitude in the nearest column. */
static TraceValue read_density(const Series *series, double x) {
    const size_t column = (size_t)lround((x - series->x[0]) / (series->x[1] - series->x[0]));
    double sum = 0.0;
    double weight = 0.0;
    for (size_t i = column; i < series->count; i += series->columns) {
        sum += fabs(series->y[i]) * (double)series->weights[i];
        weight += (double)series->weights[i];
    }
    return (TraceValue){.ink = series->ink, .value = sum / weight, .error = (double)NAN};
}

static TraceValue read_series(const Chart *chart, const Series *series, double x) {
    if (series->kind == SERIES_DENSITY)
        return read_density(series, x);
    const double place = axis_position(&chart->x, x);
    const bool is_joined =
        series->kind == SERIES_LINE || series->kind == SERIES_DOTTED || series->kind == SERIES_AREA;
    TraceValue trace = {.ink = series->ink, .value = (double)NAN, .error = (double)NAN};
    for (size_t i = 0; i < series->count; i++) {
        const double here = axis_position(&chart->x, series->x[i]);
        const double next =
            i + 1 < series->count ? axis_position(&chart->x, series->x[i + 1]) : (double)NAN;
        const bool is_before = here < place && place < next - SAME_PLACE;
        if (fabs(here - place) <= SAME_PLACE || (is_before && series->kind == SERIES_STEPS)) {
            trace.value = isnan(series->y[i]) ? trace.value : series->y[i];
            trace.error = series_error(series, i);
        } else if (is_before && is_joined) {
            trace.value = between(chart, series, i, place);
            trace.is_between = true;
        }
    }
    return trace;
}

/* A line without a name goes by that of its marks. */
static const char *name_of(const Chart *chart, const Series *series) {
    if (series->name[0] != '\0' || series->alias[0] != '\0')
        return series->alias[0] != '\0' ? series->alias : series->name;
    for (const Series *other = chart->series; other < chart->series + chart->series_count; other++)
        if (other->ink == series->ink && other->name[0] != '\0')
            return other->name;
    return "value";
}

Reading reading_take(const Chart *chart, Lens *lens) {
    double x = lens->cursor;
    if (isnan(x))
        x = chart->has_focus ? chart->focus : reading_nearest(chart, axis_value(&chart->x, 0.5));
    x = fmin(fmax(x, chart->x.low), chart->x.high);
    x = chart->x.is_whole ? reading_nearest(chart, x) : x;
    for (; lens->cursor_steps != 0; lens->cursor_steps -= lens->cursor_steps > 0 ? 1 : -1) {
        const double next = next_point(chart, x, lens->cursor_steps > 0 ? 1 : -1);
        lens->cursor = x = isnan(next) ? x : next;
    }

    Reading reading = {.x = x};
    memcpy(reading.axis, chart->x.name, sizeof reading.axis);
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        TraceValue trace = read_series(chart, series, x);
        snprintf(trace.name, sizeof trace.name, "%s", name_of(chart, series));
        bool is_new = is_read(series) && !isnan(trace.value);
        for (size_t i = 0; i < reading.count; i++)
            is_new &= strcmp(reading.traces[i].name, trace.name) != 0 ||
                      reading.traces[i].value != trace.value;
        if (is_new)
            reading.traces[reading.count++] = trace;
    }
    return reading;
}

Label reading_describe(const TraceValue *trace) {
    const Label value =
        label("%s %s%.4g", trace->name, trace->is_between ? "~" : "", trace->value + 0.0);
    return isnan(trace->error) ? value : label("%s +-%.1g", value.text, trace->error);
}

void reading_write_json(const Reading *reading, Json *json) {
    json_open(json, "cursor", '{', JSON_LINES);
    json_number(json, "x", reading->x);
    json_open(json, "traces", '[', JSON_LINES);
    for (const TraceValue *trace = reading->traces; trace < reading->traces + reading->count;
         trace++) {
        json_open(json, NULL, '{', JSON_INLINE);
        json_string(json, "name", trace->name);
        json_number(json, "value", trace->value);
        json_number(json, "ci95", trace->error);
        json_literal(json, "interpolated", trace->is_between ? "true" : "false");
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
}
