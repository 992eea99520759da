/* One stage: its filter, the response after it, and what its output really looks like. */
#include "models/dsp/units.h"
#include "src/util/number.h"
#include "ui/views/views.h"

/* Taps below this share of the largest are left off the ends of a stem plot. */
static const double VISIBLE_SHARE = 0.03;

enum { FEWEST_EACH_SIDE = 4, ROWS_TO_STACK = 24 };

/* clang-format off */
const Binding LAYER_KEYS[] = {
    {PRESS_RIGHT, true, "layer +1", "arrows", "choose a layer"},
    {PRESS_LEFT, false, "layer -1", NULL, NULL},
    {PRESS_UP, false, "layer +1", NULL, NULL},
    {PRESS_DOWN, false, "layer -1", NULL, NULL},
    {PRESS_PAGE_UP, false, "layer +10", "PgUp PgDn", "move by ten layers"},
    {PRESS_PAGE_DOWN, false, "layer -10", NULL, NULL},
    {PRESS_HOME, false, "layer first", "Home End", "the first or last layer"},
    {PRESS_END, false, "layer last", NULL, NULL},
    {PRESS_ENTER, false, "prompt layer", "Enter", "type a layer's number"},
    {PRESS_NONE, false, NULL, NULL, NULL}};
/* clang-format on */

void draw_layer_line(const Lab *lab, Page *page, Rect line) {
    const size_t m = lab->session->layer;
    const Result *result = session_result(lab->session);
    const int x =
        page_text(page, line.x, line.y, INK_1 | STYLE_BOLD,
                  label("Layer %zu of %zu", m + 1, (size_t)lab->session->settings->layers).text);
    if (result == NULL)
        return;
    const LayerAnalysis *layer = &result->analysis[m];
    const int decimals = number_rate_decimals(layer->exact);
    const Label sinr = layer->sinr > 0.0
                           ? label("SINR %s dB", number_fixed(to_db(layer->sinr), 1).text)
                           : label("no signal");
    const Label power =
        line.width >= 100 ? label("power %.4g, ", result->link->powers[m]) : label("%s", "");
    page_label(page, x + 2, line.y, line.x + line.width - x - 2, INK_PLAIN,
               label("%s%s, rate %s (exact %s, Gaussian %s)", power.text, sinr.text,
                     number_fixed(result_layer_rate(result, m), decimals).text,
                     number_fixed(layer->exact, decimals).text,
                     number_fixed(layer->gaussian, decimals).text)
                   .text);
}

typedef struct {
    const char *title, *short_title;
    const char *data_names[2]; /* in exports, for a real channel and for a complex one */
} StemNames;

static const StemNames FILTER = {
    "The LMMSE filter's taps", "LMMSE filter", {"LMMSE filter", "LMMSE filter, size"}};
static const StemNames RESPONSE = {"Channel and filter together",
                                   "Channel + filter",
                                   {"Response after it", "Response after it, size"}};

/* Widens the axis to space the stems evenly, and adds all those that are then in sight. */
static void add_even_stems(Chart *chart, int columns, const double *values, size_t count,
                           double first_x) {
    chart->x = scale_to_even_items(chart->x, columns, -(double)INFINITY);
    const size_t first = (size_t)fmax(chart->x.low + 0.5 - first_x, 0.0);
    const size_t shown = (size_t)fmin(chart->x.high + 0.5 - first_x, (double)count) - first;
    chart_add_values(chart, SERIES_STEMS, INK_1, "", shown, NULL, first_x + (double)first,
                     values + first)
        ->role = ROLE_PICTURE;
}

/* Shows the part that matters, which always takes in the entry at `centre`. */
static void draw_stems(Lab *lab, Page *page, Rect rect, const StemNames *names,
                       const double *values, size_t count, size_t centre, double first_x) {
    double peak = 0.0;
    for (size_t i = 0; i < count; i++)
        peak = fmax(peak, fabs(values[i]));
    size_t first = 0;
    size_t last = count - 1;
    while (first + FEWEST_EACH_SIDE < centre && fabs(values[first]) <= VISIBLE_SHARE * peak)
        first++;
    while (last > centre + FEWEST_EACH_SIDE && fabs(values[last]) <= VISIBLE_SHARE * peak)
        last--;
    /* A tail that would only just overflow is cut instead, so that every stem has a column. */
    const size_t columns = (size_t)max_int(rect.width - 7, 7);
    while (last - first >= columns && last - first < 3 * columns) {
        if (last == centre || (first < centre && fabs(values[first]) + fabs(values[first + 1]) <=
                                                     fabs(values[last]) + fabs(values[last - 1])))
            first++;
        else
            last--;
    }
    double lowest = 0.0;
    for (size_t i = first; i <= last; i++)
        lowest = fmin(lowest, values[i]);
    const double top = lab_hold_axis(lab, names->title, peak);
    const bool is_complex = lab->session->settings->taps->imaginary != NULL;
    Chart chart = {
        .title = label("%s%s", names->title, is_complex ? " (magnitude)" : ""),
        .short_title = label("%s%s", names->short_title, is_complex ? " (abs)" : ""),
        .data_name = names->data_names[is_complex],
        .x = axis_of_items(first_x + (double)first, first_x + (double)last, "delay (symbols)"),
        .y = axis_between(lowest > -top / 3.0 ? -top / 3.0 : -top, top, "")};
    chart_add_values(&chart, SERIES_STEMS, INK_1, "", last - first + 1, NULL,
                     first_x + (double)first, values + first)
        ->role = ROLE_DATA;
    add_even_stems(&chart, rect.width - plot_margin(rect, &chart.y), values, count, first_x);
    plot_draw(page, rect, &chart);
}

static void draw_histogram(Page *page, Rect rect, const StageDetail *detail) {
    Chart chart = {
        .title = label("Output when +1 is sent"),
        .short_title = label("Output for +1"),
        .x = axis_between(detail->output_low, detail->output_high, "standard deviations")};
    Series *measured = chart_add_values(&chart, SERIES_AREA, INK_1, "measured", HISTOGRAM_BINS,
                                        NULL, 0.0, detail->density);
    Series *assumed = chart_add_values(&chart, SERIES_LINE, INK_2, "Gaussian", HISTOGRAM_BINS, NULL,
                                       0.0, detail->assumed);
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++)
        measured->x[bin] = assumed->x[bin] =
            chart.x.low + (chart.x.high - chart.x.low) * ((double)bin + 0.5) / HISTOGRAM_BINS;
    /* Room above the curve for the legend. */
    chart.y = axis_between(
        0.0, chart_peak(&chart) < 0.55 ? 0.5 : round_ceiling(1.15 * chart_peak(&chart)), "");
    plot_draw(page, rect, &chart);
}

static void draw(Lab *lab, Page *page, Rect body) {
    draw_layer_line(lab, page, rect_take_top(&body, body.height > 20 ? 2 : 1));
    const StageDetail *detail = session_inspect(lab->session, &STAGE_INSPECTOR);
    if (lab_result(lab, page, body) == NULL || detail == NULL)
        return;
    const bool stacks = body.height >= ROWS_TO_STACK;
    const Rect left = rect_column(body, 0, 2);
    draw_stems(lab, page, stacks ? rect_row(left, 0, 2) : rect_column(body, 0, 3), &FILTER,
               detail->filter, detail->filter_length, detail->filter_length / 2,
               (double)detail->filter_start);
    draw_stems(lab, page, stacks ? rect_row(left, 1, 2) : rect_column(body, 1, 3), &RESPONSE,
               detail->response, detail->response_length, detail->cursor, -(double)detail->cursor);
    draw_histogram(page, stacks ? rect_column(body, 1, 2) : rect_column(body, 2, 3), detail);
}

const View LAYER_VIEW = {.name = "layer",
                         .tab = "Layer",
                         .help = "one layer's filter, the ISI it leaves, and its output",
                         .draw = draw,
                         .shows_one_pass = true,
                         .follows_layer = true,
                         .main_plot = 3,
                         .keys = LAYER_KEYS};
