#include "models/dsp/units.h"
#include "src/studies/explain.h"
#include "src/util/number.h"

#include "ui/views/panels.h"

static const double RESPONSE_FLOOR_DB = -40.0;

/* clang-format off */
const Binding TAP_KEYS[] = {
    {PRESS_LEFT, true, "tap -1", "arrows", "pick, nudge"},
    {PRESS_RIGHT, false, "tap +1", "Left Right", "pick a tap"},
    {PRESS_UP, false, "tap nudge +1", "Up Down", "nudge it"},
    {PRESS_DOWN, false, "tap nudge -1", NULL, NULL},
    {PRESS_PAGE_UP, false, "tap -25", "PgUp PgDn", "move by 25 taps"},
    {PRESS_PAGE_DOWN, false, "tap +25", NULL, NULL},
    {PRESS_HOME, false, "tap first", NULL, NULL},
    {PRESS_END, false, "tap last", NULL, NULL},
    {PRESS_ENTER, true, "edit tap", "Enter", "type"},
    {'a', true, "tap add", "a", "add"},
    {'d', true, "tap delete", "d", "delete"},
    {'x', false, "tap delete", NULL, NULL},
    {PRESS_DELETE, false, "tap delete", NULL, NULL},
    {PRESS_NONE, false, NULL, NULL, NULL}};
/* clang-format on */

static void add_taps(Chart *chart, const NumberList *taps, int width) {
    chart->x = axis_of_items(0.0, (double)taps->count - 1.0, "delay (symbols)");
    if (taps->imaginary != NULL)
        series_call(chart_add_values(chart, SERIES_STEMS, INK_3, "", taps->count, NULL, 0.0,
                                     taps->imaginary),
                    "imaginary")
            ->marker = 'j';
    series_call(
        chart_add_values(chart, SERIES_STEMS, INK_1, "", taps->count, NULL, 0.0, taps->real),
        "tap");
    if (taps->imaginary != NULL) {
        Series *heads = chart_add_values(chart, SERIES_POINTS, INK_3, "", taps->count, NULL, 0.0,
                                         taps->imaginary);
        series_call(heads, "imaginary")->marker = 'j';
        heads->role = (int)taps->count < width ? ROLE_BOTH : ROLE_DATA;
    }
    chart->y = chart_fit(chart);
}

void panel_taps(Lab *lab, Page *page, Rect rect) {
    const NumberList *taps = lab->session->settings->taps;
    const size_t chosen = lab->session->tap;
    const Label rough = taps->imaginary != NULL
                            ? label("%.3g%+.3gj", taps->real[chosen], taps->imaginary[chosen])
                            : label("%.4g", taps->real[chosen]);
    Chart chart = {.title =
                       label("Taps   h(%zu) = %s", chosen, list_value_exact(taps, chosen).text),
                   .short_title = label("Taps (h(%zu) = %s)", chosen, rough.text)};
    const bool is_open = lab->focus == NULL || lab->view->keys != NULL;
    if (!is_open)
        chart.title = chart.short_title = label("Taps");
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = is_open ? (double)chosen : (double)NAN;
    add_taps(&chart, taps, rect.width);
    if (is_open)
        series_call(chart_add_values(&chart, SERIES_STEMS, INK_2, "", 1, NULL, (double)chosen,
                                     &taps->real[chosen]),
                    "tap")
            ->marker = '@';
    const double room =
        chart.y.high - chart.y.low < 1e300 ? 0.08 * (chart.y.high - chart.y.low) : 0.0;
    chart.y = lab_hold_range(lab, "tap", axis_between(chart.y.low - room, chart.y.high + room, ""));
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "pick", 1.0);
}

/* What turns cycles per symbol into the axis's unit. */
static double band_unit(const Settings *settings, Label *name) {
    double scale = 1.0;
    const char *prefix = number_prefix(settings->symbol_rate / 2.0, &scale);
    *name =
        settings->symbol_rate > 0.0 ? label("frequency (%sHz)", prefix) : label("cycles/symbol");
    return settings->symbol_rate > 0.0 ? settings->symbol_rate / scale : 1.0;
}

static double band_place(const Settings *settings, size_t point) {
    Label name;
    return band_unit(settings, &name) * band_frequency(settings, point);
}

static Axis band_axis(const Settings *settings) {
    Label name;
    band_unit(settings, &name);
    return axis_between(band_place(settings, 0), band_place(settings, BAND_POINTS - 1), name.text);
}

/* What is sent lies on the noise floor, and should come up to the level. */
void panel_water(Lab *lab, Page *page, Rect rect) {
    const Settings *settings = lab->session->settings;
    const Water *water = session_inspect(lab->session, inspect_water);
    if (water == NULL)
        return;
    const double top = lab_hold_axis(lab, "water", 1.5 * water->level);
    Chart chart = {.title =
                       label("Water-filling, %s", counted(water->filter_length, "filter tap").text),
                   .x = band_axis(settings),
                   .y = axis_between(0.0, top, ""),
                   .legend = LEGEND_RIGHT};
    Series *sent = chart_add(&chart, SERIES_STEPS, INK_1, "sent", BAND_POINTS);
    Series *ground = chart_add(&chart, SERIES_STEPS, INK_FAINT, "noise floor", BAND_POINTS + 1);
    ground->x[0] = chart.x.low; /* repeated, for the lighter shade */
    for (size_t i = 0; i < BAND_POINTS; i++) {
        sent->x[i] = ground->x[i + 1] = band_place(settings, i);
        ground->y[i + 1] = fmin(water->noise_floor[i], 2.0 * top);
        sent->y[i] = ground->y[i + 1] + water->sent[i];
    }
    chart_add_values(&chart, SERIES_DOTTED, INK_2, "level", 2,
                     (double[]){chart.x.low, chart.x.high}, 0.0,
                     (double[]){water->level, water->level})
        ->ascii = '~';
    plot_draw(page, rect, &chart);
}

void panel_response(const Settings *settings, Page *page, Rect rect) {
    Chart chart = {.title = label("Frequency response (dB)"),
                   .short_title = label("Response (dB)"),
                   .x = band_axis(settings),
                   .legend = LEGEND_LOW_LEFT};
    Series *noise = chart_add(&chart, SERIES_DOTTED, INK_2, "noise", BAND_POINTS);
    Series *signal = chart_add(&chart, SERIES_LINE, INK_1, "signal", BAND_POINTS);
    double peak_db = -settings->snr_db;
    double lowest_db = peak_db;
    Taps *channel = NULL;
    const bool is_open = taps_create(settings->taps->real, settings->taps->imaginary,
                                     settings->taps->count, &channel) == STATUS_OK;
    for (size_t i = 0; i < BAND_POINTS && is_open; i++) {
        noise->x[i] = signal->x[i] = band_place(settings, i);
        noise->y[i] = -settings->snr_db;
        signal->y[i] = fmax(to_db(taps_power_gain(channel, band_frequency(settings, i))), -200.0);
        peak_db = fmax(peak_db, signal->y[i]);
        lowest_db = fmin(lowest_db, signal->y[i]);
    }
    taps_destroy(channel);
    chart.y = axis_between(fmax(10.0 * floor(lowest_db / 10.0 - 0.1),
                                settings->snr_db > 35.0 ? -70.0 : RESPONSE_FLOOR_DB),
                           10.0 * ceil(fmax(peak_db, 1.0) / 10.0), "");
    plot_draw(page, rect, &chart);
}

void panel_preview(const void *settings, Page *page, Rect rect) {
    Chart chart = {.title = label("Taps")};
    const bool stacks = rect.height >= 22;
    add_taps(&chart, ((const Settings *)settings)->taps, rect.width / 2);
    plot_draw(page, stacks ? rect_row(rect, 0, 2) : rect_column(rect, 0, 2), &chart);
    panel_response(settings, page, stacks ? rect_row(rect, 1, 2) : rect_column(rect, 1, 2));
}
