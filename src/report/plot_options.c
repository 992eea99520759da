#include "src/report/plot_options.h"

#include "src/util/memory.h"
#include "src/util/number.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Options ---- */

enum { FEWEST_POINTS = 3 };

const char PLOT_OPTION_KEYS[] = "zoom plot cursor";
const char PLOT_KIND_NAMES[] = "rate share gap layers ser cost ebn0";

Label plot_kind_name(unsigned kind) {
    Label names = label("%s", PLOT_KIND_NAMES);
    char *rest = names.text;
    const char *name = take_word(&rest);
    for (unsigned i = 0; i < kind; i++)
        name = take_word(&rest);
    return label("%s", name);
}

static bool set_zoom(PlotOptions *options, const char *value, Problem *problem) {
    double level = 0.0;
    value = names_match(value, "in")    ? "+1"
            : names_match(value, "out") ? "-1"
            : names_match(value, "off") ? "0"
                                        : value;
    const bool is_step = is_one_of(*value, "+-");
    if (!number_parse(value, NULL, &level) || level != round(level) ||
        (!is_step && level > DEEPEST_ZOOM))
        return reject(problem, "%s is not allowed; give 0 to %d, in or out", quoted(value).text,
                      DEEPEST_ZOOM);
    options->zoom = (int)fmin(fmax(level + (is_step ? options->zoom : 0), 0.0), DEEPEST_ZOOM);
    return true;
}

static bool set_cursor(PlotOptions *options, const char *value, Problem *problem) {
    const char *colon = strchr(value, ':');
    uint64_t plot = options->cursor_plot;
    double place = (double)NAN;
    const bool is_off = names_match(value, "off");
    if (!is_off && !names_match(value, "on") &&
        !((colon == NULL ||
           (number_parse_count(label("%.*s", (int)(colon - value), value).text, NULL, &plot) &&
            plot >= 1 && plot <= 9)) &&
          number_parse(colon != NULL ? colon + 1 : value, "dB", &place)))
        return reject(problem,
                      "%s is not allowed; give on, off, a place on the x axis, or PLOT:PLACE",
                      quoted(value).text);
    options->has_cursor = !is_off;
    options->cursor_plot = is_off ? 0 : plot;
    options->cursor = place;
    options->cursor_steps = 0;
    return true;
}

bool plot_options_set(PlotOptions *options, const char *key, const char *value, Problem *problem) {
    if (names_match(key, "zoom"))
        return set_zoom(options, value, problem);
    if (names_match(key, "cursor"))
        return set_cursor(options, value, problem);
    for (unsigned kind = 0; kind < PLOT_KIND_COUNT; kind++)
        if (names_match(value, plot_kind_name(kind).text)) {
            options->kind = kind;
            return true;
        }
    return reject_unknown(problem, "plot", value, PLOT_KIND_NAMES, NULL);
}

void plot_options_write_flags(const PlotOptions *options, Text *text) {
    if (options->zoom > 0)
        text_printf(text, " --zoom %d", options->zoom);
    if (options->kind != MEASURE_RATE)
        text_printf(text, " --plot %s", plot_kind_name(options->kind).text);
    if (options->has_cursor && !isnan(options->cursor))
        text_printf(text, " --cursor %s%s",
                    options->cursor_plot > 0 ? label("%zu:", options->cursor_plot).text : "",
                    number_exact(options->cursor).text);
}

bool chart_has_measures(const Chart *chart) {
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].gaps != NULL)
            return true;
    return false;
}

static bool is_visible(const Axis *axis, double x) {
    return fabs(axis_position(axis, x) - 0.5) <= 0.5 + 1e-9;
}

Axis chart_fit(const Chart *chart) {
    double low = (double)INFINITY;
    double high = -(double)INFINITY;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++)
        for (size_t i = 0; i < series->count && series->role != ROLE_DATA; i++) {
            const double y = series->y[i];
            const double error = fmax(series_error(series, i), 0.0);
            if (!is_visible(&chart->x, series->x[i]) || !isfinite(y) ||
                (chart->y.is_log && y <= 0.0))
                continue;
            const bool starts_at_zero = series->kind != SERIES_LINE &&
                                        series->kind != SERIES_DOTTED &&
                                        series->kind != SERIES_POINTS;
            low = fmin(low, starts_at_zero ? fmin(y, 0.0) : y - error);
            high = fmax(high, starts_at_zero ? fmax(y, 0.0) : y + error);
        }
    if (chart->y.is_log || !(low <= high))
        return chart->y;
    return high - low > 1e-9 * fabs(high)
               ? axis_between(low, high, "")
               : axis_between(low - 1e-3 * fabs(low), high + 1e-3 * fabs(high), "");
}

void chart_set_measure(Chart *chart, Measure measure) {
    static const char *const TITLES[] = {"", "Share of capacity (%)", "Gap to capacity (dB)"};
    if (measure == MEASURE_RATE)
        return;
    size_t kept = 0;
    for (size_t s = 0; s < chart->series_count; s++) {
        Series series = chart->series[s];
        series.measure = measure;
        for (size_t i = 0; series.gaps != NULL && i < series.count; i++)
            series.y[i] = series.gaps[i].value[measure];
        if (series.gaps != NULL || series.kind == SERIES_RULE) {
            chart->series[kept++] = series;
        } else {
            free(series.x);
            free(series.y);
        }
    }
    chart->series_count = kept;
    chart->title = label("%s", TITLES[measure]);
    chart->short_title = label("%s", measure == MEASURE_SHARE ? "Share (%)" : "Gap (dB)");
    chart->y = chart_fit(chart);
    chart->y.grows_downwards = measure == MEASURE_SHARE;
}

static size_t visible_points(const Chart *chart, const Axis *axis) {
    size_t most = 0;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        size_t count = 0;
        for (size_t i = 0; i < series->count; i++)
            count += is_visible(axis, series->x[i]);
        most = count > most ? count : most;
    }
    return most;
}

void chart_zoom(Chart *chart, int zoom) {
    const Axis whole = chart->x;
    const double focus = chart->has_focus ? axis_position(&whole, chart->focus) : 0.5;
    for (int level = 1; level <= zoom; level++) {
        const double span = ldexp(1.0, -level);
        const double start = fmin(fmax(focus - span / 2.0, 0.0), 1.0 - span);
        Axis closer = whole;
        closer.low = axis_value(&whole, start);
        closer.high = axis_value(&whole, start + span);
        if (whole.is_whole) {
            closer.low = floor(closer.low + 0.5) - 0.5;
            closer.high = ceil(closer.high - 0.5) + 0.5;
        }
        if (visible_points(chart, &closer) < FEWEST_POINTS)
            break;
        chart->x = closer;
        chart->y = chart_fit(chart);
    }
}

/* ---- The cursor ---- */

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

double chart_nearest_x(const Chart *chart, double x) {
    const double nearest = next_point(chart, x, 0);
    return isnan(nearest) ? x : nearest;
}

/* A cubic through four points, if it stays between the two that it lies between. */
static double interpolate(const Chart *chart, const Series *series, size_t left, double place) {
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
        if (fabs(here - place) <= SAME_PLACE ||
            (is_before && (series->kind == SERIES_STEPS || series->kind == SERIES_STAIRS))) {
            trace.value = isnan(series->y[i]) ? trace.value : series->y[i];
            trace.error = series_error(series, i);
        } else if (is_before && is_joined) {
            trace.value = interpolate(chart, series, i, place);
            trace.is_interpolated = true;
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

CursorReading cursor_read(const Chart *chart, PlotOptions *options) {
    double x = options->cursor;
    if (isnan(x))
        x = chart->has_focus ? chart->focus : chart_nearest_x(chart, axis_value(&chart->x, 0.5));
    x = fmin(fmax(x, chart->x.low), chart->x.high);
    x = chart->x.is_whole ? chart_nearest_x(chart, x) : x;
    for (; options->cursor_steps != 0;
         options->cursor_steps -= options->cursor_steps > 0 ? 1 : -1) {
        const double next = next_point(chart, x, options->cursor_steps > 0 ? 1 : -1);
        options->cursor = x = isnan(next) ? x : next;
    }

    CursorReading reading = {.x = x};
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

Label trace_value_describe(const TraceValue *trace) {
    const Label value =
        label("%s %s%.4g", trace->name, trace->is_interpolated ? "~" : "", trace->value + 0.0);
    return isnan(trace->error) ? value : label("%s +-%.1g", value.text, trace->error);
}

void cursor_write_json(const CursorReading *reading, Json *json) {
    json_open(json, "cursor", '{', JSON_LINES);
    json_number(json, "x", reading->x);
    json_open(json, "traces", '[', JSON_LINES);
    for (const TraceValue *trace = reading->traces; trace < reading->traces + reading->count;
         trace++) {
        json_open(json, NULL, '{', JSON_INLINE);
        json_string(json, "name", trace->name);
        json_number(json, "value", trace->value);
        json_number(json, "ci95", trace->error);
        json_literal(json, "interpolated", trace->is_interpolated ? "true" : "false");
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
}
