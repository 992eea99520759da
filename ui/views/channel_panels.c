/* Draws the plots of a channel: its taps, its frequency response and its water-filling. */
#include "ui/views/views.h"

#include "models/dsp/units.h"
#include "models/mlc/build.h"
#include "src/session/session.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>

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

/* Of a measured channel it holds the taps that are large enough to see, and the chosen one. */
static Axis delay_axis(const Settings *settings, size_t chosen) {
    static const double SMALLEST_SHARE = 0.01; /* of the main tap */
    static const double MARGIN = 4.0;          /* taps */
    const NumberList *taps = settings->taps;
    const double smallest = SMALLEST_SHARE * taps_magnitude(taps, taps_main_index(taps));
    size_t first = 0;
    size_t last = taps->count - 1;
    while (taps_are_measured(settings) && first < chosen && taps_magnitude(taps, first) < smallest)
        first++;
    while (taps_are_measured(settings) && last > chosen && taps_magnitude(taps, last) < smallest)
        last--;
    return axis_of_items(fmax((double)first - MARGIN, 0.0),
                         fmin((double)last + MARGIN, (double)taps->count - 1.0), "delay (symbols)");
}

static void add_taps(Chart *chart, const Settings *settings, size_t chosen, int width) {
    const NumberList *taps = settings->taps;
    chart->x = delay_axis(settings, chosen);
    if (taps->imaginary != NULL)
        series_set_alias(chart_add_values(chart, SERIES_STEMS, INK_3, "", taps->count, NULL, 0.0,
                                          taps->imaginary),
                         "imaginary")
            ->marker = 'j';
    series_set_alias(
        chart_add_values(chart, SERIES_STEMS, INK_1, "", taps->count, NULL, 0.0, taps->real),
        "tap");
    if (taps->imaginary != NULL) {
        Series *heads = chart_add_values(chart, SERIES_POINTS, INK_3, "", taps->count, NULL, 0.0,
                                         taps->imaginary);
        series_set_alias(heads, "imaginary")->marker = 'j';
        heads->role = chart->x.high - chart->x.low < width ? ROLE_BOTH : ROLE_DATA;
        chart_add_key(chart, 'o', INK_1, "real");
        chart_add_key(chart, 'j', INK_3, "imaginary");
        chart->legend = LEGEND_RIGHT;
    }
    chart->y = chart_fit(chart);
}

void panel_taps(Lab *lab, Page *page, Rect rect) {
    const NumberList *taps = lab->session->settings->taps;
    const size_t chosen = lab->session->tap;
    const Label rough = taps->imaginary != NULL
                            ? label("%.3g%+.3gj", taps->real[chosen], taps->imaginary[chosen])
                            : label("%.4g", taps->real[chosen]);
    const char *name = taps_fade_separately(lab->session->settings) ? "RMS taps" : "Taps";
    Chart chart = {.title = label("%s   h(%zu) = %s", name, chosen, rough.text),
                   .short_title = label("%s (h(%zu) = %s)", name, chosen, rough.text)};
    const bool is_open = lab->focus == NULL || lab->view->keys != NULL;
    if (!is_open)
        chart.title = chart.short_title = label("%s", name);
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = is_open ? (double)chosen : (double)NAN;
    add_taps(&chart, lab->session->settings, chosen, rect.width);
    if (is_open)
        series_set_alias(chart_add_values(&chart, SERIES_STEMS, INK_2, "", 1, NULL, (double)chosen,
                                          &taps->real[chosen]),
                         "tap")
            ->marker = '@';
    const double room =
        chart.y.high - chart.y.low < 1e300 ? 0.08 * (chart.y.high - chart.y.low) : 0.0;
    chart.y = lab_hold_range(lab, "tap", axis_between(chart.y.low - room, chart.y.high + room, ""));
    const Axis even = scale_to_even_items(chart.x, rect.width - plot_margin(rect, &chart.y), 0.0);
    if (even.high < (double)taps->count) /* every place on the axis must be a tap to click on */
        chart.x = even;
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "pick", 1.0);
}

double panel_band_unit(const Settings *settings, Label *name) {
    double scale = 1.0;
    const char *prefix = number_prefix(settings->symbol_rate / 2.0, &scale);
    *name =
        settings->symbol_rate > 0.0 ? label("frequency (%sHz)", prefix) : label("cycles/symbol");
    return settings->symbol_rate > 0.0 ? settings->symbol_rate / scale : 1.0;
}

static double band_place(const Settings *settings, size_t point) {
    Label name;
    return panel_band_unit(settings, &name) * band_frequency(settings, point);
}

static Axis band_axis(const Settings *settings) {
    Label name;
    panel_band_unit(settings, &name);
    return axis_between(band_place(settings, 0), band_place(settings, BAND_POINTS - 1), name.text);
}

/* What is sent lies on the noise floor, and should come up to the level. */
void panel_waterfilling(Lab *lab, Page *page, Rect rect) {
    const Settings *settings = lab->session->settings;
    const WaterFilling *water = session_inspect(lab->session, &WATERFILLING_INSPECTOR);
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
    ground->short_name = "noise";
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

/* The noise at the band's points in dB, alone and with the crosstalk, whose series may be null. */
static void trace_noise(const Settings *settings, Series *noise, Series *crosstalk) {
    const size_t count = (settings->signal == SIGNAL_COMPLEX ? 1 : 2) * (BAND_POINTS - 1);
    const NoiseSources sources = noise_sources_of(settings);
    const RawTaps victim = {settings->taps->count, settings->taps->real, settings->taps->imaginary};
    NoiseDensity densities[2 * BAND_POINTS];
    Noise *spectrum = NULL;
    const bool is_known = noise_create(&sources, &victim, &spectrum) == STATUS_OK &&
                          (spectrum == NULL || noise_densities(spectrum, (double)INFINITY, count,
                                                               densities) == STATUS_OK);
    for (size_t i = 0; i < BAND_POINTS && is_known; i++) {
        const size_t k =
            (size_t)lround((band_frequency(settings, i) + 1.0) * (double)count) % count;
        const NoiseDensity density = spectrum != NULL ? densities[k] : (NoiseDensity){1.0, 0.0};
        noise->x[i] = band_place(settings, i);
        noise->y[i] = to_db(fmax(density.colour, NOISE_FLOOR)) - settings->snr_db;
        if (crosstalk == NULL)
            continue;
        crosstalk->x[i] = noise->x[i];
        crosstalk->y[i] = to_db(from_db(noise->y[i]) + density.crosstalk);
    }
    free(spectrum);
}

/* |H|^2 at the band's points. Taps that fade have it for one fade as an example, and in the mean.
 */
static void trace_gains(const Settings *settings, Series *signal, Series *mean) {
    const DelayProfile profile = taps_profile(settings);
    double frequencies[BAND_POINTS];
    Taps *taps = NULL;
    if (taps_create(settings->taps->real, settings->taps->imaginary, settings->taps->count,
                    &taps) != STATUS_OK)
        return;
    FadingPaths *paths = mean != NULL ? fading_paths_create(taps, &profile) : NULL;
    for (size_t i = 0; i < BAND_POINTS; i++) {
        frequencies[i] = band_frequency(settings, i);
        signal->x[i] = band_place(settings, i);
        if (mean == NULL)
            signal->y[i] = taps_power_gain(taps, frequencies[i]);
        if (paths == NULL)
            continue;
        mean->x[i] = signal->x[i];
        mean->y[i] = to_db(fading_paths_mean_gain(paths, frequencies[i]));
    }
    if (paths != NULL)
        fading_paths_example(paths, settings->seed, BAND_POINTS, frequencies, signal->y);
    free(paths);
    taps_destroy(taps);
}

void panel_response(const Settings *settings, Page *page, Rect rect) {
    static const double STEP_DB = 5.0;
    const bool fades = taps_fade_separately(settings);
    Chart chart = {.title = label("Frequency response (dB)"),
                   .short_title = label("Response (dB)"),
                   .x = band_axis(settings),
                   .legend = LEGEND_LOW_LEFT};
    Series *noise = chart_add(&chart, SERIES_DOTTED, INK_2, "noise", BAND_POINTS);
    Series *mean = fades ? chart_add(&chart, SERIES_LINE, INK_3, "mean", BAND_POINTS) : NULL;
    Series *signal =
        chart_add(&chart, SERIES_LINE, INK_1, fades ? "one fade" : "signal", BAND_POINTS);
    Series *crosstalk = settings->crosstalk != NULL
                            ? chart_add(&chart, SERIES_LINE, INK_3, "total noise", BAND_POINTS)
                            : NULL;
    if (crosstalk != NULL) {
        crosstalk->marker = 'x';
        crosstalk->short_name = "total";
    }
    if (mean != NULL)
        mean->marker = 'm';
    trace_noise(settings, noise, crosstalk);
    trace_gains(settings, signal, mean);
    double peak_db = -settings->snr_db;
    double lowest_db = peak_db;
    for (size_t i = 0; i < BAND_POINTS; i++) {
        signal->y[i] = fmax(to_db(signal->y[i]), -200.0);
        peak_db = fmax(peak_db, fmax(signal->y[i], (crosstalk != NULL ? crosstalk : noise)->y[i]));
        lowest_db = fmin(lowest_db, fmin(signal->y[i], noise->y[i]));
    }
    chart.y = axis_between(fmax(STEP_DB * floor(lowest_db / STEP_DB - 0.2),
                                settings->snr_db > 35.0 ? -70.0 : RESPONSE_FLOOR_DB),
                           STEP_DB * ceil(fmax(peak_db, 1.0) / STEP_DB), "");
    plot_draw(page, rect, &chart);
}

void panel_preview(const void *settings, Page *page, Rect rect) {
    Chart chart = {.title = label("Taps")};
    const bool stacks = rect.height >= 22;
    add_taps(&chart, settings, taps_main_index(((const Settings *)settings)->taps), rect.width / 2);
    plot_draw(page, stacks ? rect_row(rect, 0, 2) : rect_column(rect, 0, 2), &chart);
    panel_response(settings, page, stacks ? rect_row(rect, 1, 2) : rect_column(rect, 1, 2));
}
