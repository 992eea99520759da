/* The taps, to pick and change, beside the frequency response. */
#include "models/units.h"
#include "src/base/number.h"
#include "src/jobs/explain.h"
#include "src/report/report.h"
#include "ui/views/views.h"

enum { ROWS_TO_STACK = 26 };

static const double RESPONSE_FLOOR_DB = -40.0;

/* clang-format off */
static const Binding KEYS[] = {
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

static void draw_taps(Lab *lab, Page *page, Rect rect) {
    const NumberList *taps = lab->session->settings->taps;
    const size_t chosen = lab->session->tap;
    Chart chart = {.title =
                       label("Taps   h(%zu) = %s", chosen, list_value_exact(taps, chosen).text),
                   .x = axis_of_items(0.0, (double)taps->count - 1.0, "delay (symbols)")};
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = (double)chosen;
    if (taps->imaginary != NULL)
        chart_add_values(&chart, SERIES_STEMS, INK_3, "", taps->count, NULL, 0.0, taps->imaginary)
            ->marker = 'j';
    chart_add_values(&chart, SERIES_STEMS, INK_1, "", taps->count, NULL, 0.0, taps->real);
    if (taps->imaginary != NULL && (int)taps->count < rect.width)
        chart_add_values(&chart, SERIES_POINTS, INK_3, "", taps->count, NULL, 0.0, taps->imaginary)
            ->marker = 'j';
    chart_add_values(&chart, SERIES_STEMS, INK_2, "", 1, NULL, (double)chosen, &taps->real[chosen])
        ->marker = '@';
    const double top = lab_hold_axis(lab, "tap", chart_peak(&chart));
    chart.y = axis_between(-top, top, "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "tap", 1.0);
}

/* What turns cycles per symbol into the axis's unit. */
static double band_unit(const Settings *settings, Label *name) {
    double scale = 1.0;
    const char *prefix = number_prefix(settings->symbol_rate / 2.0, &scale);
    *name = settings->symbol_rate > 0.0 ? label("frequency (%sHz)", prefix)
                                        : label("cycles per symbol");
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
static void draw_water(Lab *lab, Page *page, Rect rect) {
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
                     (double[]){water->level, water->level});
    plot_draw(page, rect, &chart);
}

static void draw_response(Lab *lab, Page *page, Rect rect) {
    const Settings *settings = lab->session->settings;
    Chart chart = {.title = label("Frequency response (dB)"),
                   .x = band_axis(settings),
                   .legend = LEGEND_LOW_LEFT};
    Series *noise = chart_add(&chart, SERIES_DOTTED, INK_2, "noise", BAND_POINTS);
    Series *signal = chart_add(&chart, SERIES_LINE, INK_1, "signal", BAND_POINTS);
    double peak_db = -settings->snr_db;
    Taps *channel = NULL;
    const bool is_open = taps_create(settings->taps->real, settings->taps->imaginary,
                                     settings->taps->count, &channel) == STATUS_OK;
    for (size_t i = 0; i < BAND_POINTS && is_open; i++) {
        noise->x[i] = signal->x[i] = band_place(settings, i);
        noise->y[i] = -settings->snr_db;
        signal->y[i] = fmax(to_db(taps_power_gain(channel, band_frequency(settings, i))), -200.0);
        peak_db = fmax(peak_db, signal->y[i]);
    }
    taps_destroy(channel);
    chart.y = axis_between(settings->snr_db > 35.0 ? -70.0 : RESPONSE_FLOOR_DB,
                           10.0 * ceil(fmax(peak_db, 1.0) / 10.0), "");
    plot_draw(page, rect, &chart);
}

static void draw(Lab *lab, Page *page, Rect body) {
    if (lab->session->settings->through != NULL) {
        body.height--;
        page_text_within(page, body.x + 1, body.y + body.height, body.width - 1, INK_PLAIN,
                         label("Loss: %s", report_loss(lab->session->settings).text).text);
    }
    const Rect left = rect_column(body, 0, 2);
    const Rect right = rect_column(body, 1, 2);
    const bool is_shaped = lab->session->settings->shaping != SHAPING_OFF;
    const bool stacks = is_shaped && body.height >= ROWS_TO_STACK;
    draw_taps(lab, page, stacks ? rect_row(left, 0, 2) : left);
    if (stacks || !is_shaped)
        draw_response(lab, page, stacks ? rect_row(left, 1, 2) : right);
    if (is_shaped)
        draw_water(lab, page, right);
}

const View CHANNEL_VIEW = {.name = "channel",
                           .tab = "Channel",
                           .help = "edit the taps beside the frequency response",
                           .draw = draw,
                           .keys = KEYS};
