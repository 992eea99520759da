#include "src/report/lens.h"

#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_POINTS = 3 };

const char LENS_KEYS[] = "zoom plot cursor";
const char TURN_NAMES[] = "rate share gap layers ser cost";

Label lens_turn_name(unsigned turn) {
    Label names = label("%s", TURN_NAMES);
    char *rest = names.text;
    const char *name = take_word(&rest);
    for (unsigned i = 0; i < turn; i++)
        name = take_word(&rest);
    return label("%s", name);
}

static bool set_zoom(Lens *lens, const char *value, Problem *problem) {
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
    lens->zoom = (int)fmin(fmax(level + (is_step ? lens->zoom : 0), 0.0), DEEPEST_ZOOM);
    return true;
}

static bool set_cursor(Lens *lens, const char *value, Problem *problem) {
    const char *colon = strchr(value, ':');
    uint64_t plot = lens->cursor_plot;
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
    lens->has_cursor = !is_off;
    lens->cursor_plot = is_off ? 0 : plot;
    lens->cursor = place;
    lens->cursor_steps = 0;
    return true;
}

bool lens_set(Lens *lens, const char *key, const char *value, Problem *problem) {
    if (names_match(key, "zoom"))
        return set_zoom(lens, value, problem);
    if (names_match(key, "cursor"))
        return set_cursor(lens, value, problem);
    for (unsigned turn = 0; turn < TURN_COUNT; turn++)
        if (names_match(value, lens_turn_name(turn).text)) {
            lens->turn = turn;
            return true;
        }
    return reject_unknown(problem, "plot", value, TURN_NAMES, NULL);
}

void lens_write_flags(const Lens *lens, Text *text) {
    if (lens->zoom > 0)
        text_printf(text, " --zoom %d", lens->zoom);
    if (lens->turn != MEASURE_RATE)
        text_printf(text, " --plot %s", lens_turn_name(lens->turn).text);
    if (lens->has_cursor && !isnan(lens->cursor))
        text_printf(text, " --cursor %s%s",
                    lens->cursor_plot > 0 ? label("%zu:", lens->cursor_plot).text : "",
                    number_exact(lens->cursor).text);
}

bool chart_can_turn(const Chart *chart) {
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].standings != NULL)
            return true;
    return false;
}

static bool is_in_sight(const Axis *axis, double x) {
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
            if (!is_in_sight(&chart->x, series->x[i]) || !isfinite(y) ||
                (chart->y.is_log && y <= 0.0))
                continue;
            const bool stands = series->kind != SERIES_LINE && series->kind != SERIES_DOTTED &&
                                series->kind != SERIES_POINTS;
            low = fmin(low, stands ? fmin(y, 0.0) : y - error);
            high = fmax(high, stands ? fmax(y, 0.0) : y + error);
        }
    if (chart->y.is_log || !(low <= high))
        return chart->y;
    return high - low > 1e-9 * fabs(high)
               ? axis_between(low, high, "")
               : axis_between(low - 1e-3 * fabs(low), high + 1e-3 * fabs(high), "");
}

void chart_turn(Chart *chart, Measure measure) {
    static const char *const TITLES[] = {"", "Share of capacity (%)", "Gap to capacity (dB)"};
    if (measure == MEASURE_RATE)
        return;
    size_t kept = 0;
    for (size_t s = 0; s < chart->series_count; s++) {
        Series series = chart->series[s];
        series.measure = measure;
        for (size_t i = 0; series.standings != NULL && i < series.count; i++)
            series.y[i] = series.standings[i].value[measure];
        if (series.standings != NULL || series.kind == SERIES_RULE) {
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
    chart->y.hangs = measure == MEASURE_SHARE;
}

static size_t points_in_sight(const Chart *chart, const Axis *axis) {
    size_t most = 0;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        size_t count = 0;
        for (size_t i = 0; i < series->count; i++)
            count += is_in_sight(axis, series->x[i]);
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
        if (points_in_sight(chart, &closer) < FEWEST_POINTS)
            break;
        chart->x = closer;
        chart->y = chart_fit(chart);
    }
}
