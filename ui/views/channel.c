/* The taps, to pick and change, beside the frequency response. */
#include "models/units.h"
#include "src/compute/setup.h"
#include "ui/views/views.h"

enum { RESPONSE_POINTS = 257 };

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
    {PRESS_NONE, NULL, NULL, false, NULL}};
/* clang-format on */

static void draw_taps(Lab *lab, Page *page, Rect rect) {
    const NumberList *taps = lab->session->settings->taps;
    const size_t chosen = lab->session->tap;
    Chart chart = {.title =
                       label("Taps   h(%zu) = %s", chosen, list_value_exact(taps, chosen).text),
                   .x = axis_of_items(0.0, (double)taps->count - 1.0, "delay (symbols)")};
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = (double)chosen;
    chart_add_values(&chart, SERIES_STEMS, INK_1, "", taps->count, NULL, 0.0, taps->real);
    chart_add_values(&chart, SERIES_STEMS, INK_2, "", 1, NULL, (double)chosen, &taps->real[chosen])
        ->marker = '@';
    const double top = lab_hold_axis(lab, "tap", chart_peak(&chart));
    chart.y = axis_between(-top, top, "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "tap", 1.0);
}

static void draw_response(Lab *lab, Page *page, Rect rect) {
    const Settings *settings = lab->session->settings;
    Chart chart = {.title = label("Frequency response (dB)"),
                   .x = axis_between(0.0, 0.5, "cycles per symbol"),
                   .legend = LEGEND_LOW_LEFT};
    Series *noise = chart_add(&chart, SERIES_DOTTED, INK_2, "noise", RESPONSE_POINTS);
    Series *signal = chart_add(&chart, SERIES_LINE, INK_1, "signal", RESPONSE_POINTS);
    double peak_db = -settings->snr_db;
    Setup setup;
    const bool is_open = setup_open(settings, &setup) == STATUS_OK;
    for (size_t i = 0; i < RESPONSE_POINTS && is_open; i++) {
        noise->x[i] = signal->x[i] = 0.5 * (double)i / (RESPONSE_POINTS - 1);
        noise->y[i] = -settings->snr_db;
        signal->y[i] = fmax(to_db(channel_power_gain(setup.channel, signal->x[i])), -200.0);
        peak_db = fmax(peak_db, signal->y[i]);
    }
    setup_close(&setup);
    chart.y = axis_between(settings->snr_db > 35.0 ? -70.0 : RESPONSE_FLOOR_DB,
                           10.0 * ceil(fmax(peak_db, 1.0) / 10.0), "");
    plot_draw(page, rect, &chart);
}

static void draw(Lab *lab, Page *page, Rect body) {
    draw_taps(lab, page, rect_column(body, 0, 2));
    draw_response(lab, page, rect_column(body, 1, 2));
}

const View CHANNEL_VIEW = {.name = "channel",
                           .tab = "Channel",
                           .help = "edit the taps beside the frequency response",
                           .draw = draw,
                           .keys = KEYS};
