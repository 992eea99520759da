/* A bar for each layer, and the total against SNR beside the capacity. */
#include "src/base/number.h"
#include "src/report/codes.h"
#include "src/session/pins.h"
#include "ui/views/views.h"

#include <math.h>

enum { MOST_MARKS = 16 };

static Ink ink_of_pin(const Pin *pin) {
    static const Ink INKS[MAX_PINS] = {INK_3, INK_4, INK_5, INK_FAINT};
    return INKS[pin->letter - 'A'];
}

/* Marks the top of each layer's bar, or of many layers only some. Returns the tallest. */
static double add_bar_tops(Chart *chart, char marker, Ink ink, const Result *result,
                           double (*rate_of)(const Result *result, size_t layer)) {
    const size_t stride = (result->layers - 1) / MOST_MARKS + 1;
    Series *tops = chart_add(chart, SERIES_POINTS, ink, "", result->layers);
    double tallest = 0.0;
    tops->marker = marker;
    for (size_t m = (result->layers - 1) % stride; m < result->layers; m += stride) {
        tops->x[m] = (double)m + 1.0;
        tops->y[m] = rate_of(result, m);
        tallest = fmax(tallest, tops->y[m]);
    }
    return tallest;
}

static double add_ghost_bars(Chart *chart, const Pin *pin) {
    const Result *result = pin_overview(pin)->result;
    chart->x.high = fmax(chart->x.high, (double)result->layers + 0.5);
    return add_bar_tops(chart, pin->letter, ink_of_pin(pin), result, result_layer_rate);
}

/* Where there are no exact rates, the line joins the simulated ones. */
static const double *line_of(const Overview *overview) {
    return isnan(overview->result->exact) ? overview->curve.simulated : overview->curve.exact;
}

static void add_ghost_curve(Chart *chart, const Pin *pin) {
    const Curve *curve = &pin_overview(pin)->curve;
    chart_add_values(chart, SERIES_LINE, ink_of_pin(pin), "", CURVE_POINTS, curve->snr_db, 0.0,
                     line_of(pin_overview(pin)))
        ->marker = pin->letter;
}

static void draw_differences(const Session *session, Page *page, Rect rect) {
    const Result *now = session_result(session);
    for (size_t i = 0; i < session->pin_count; i++) {
        const Pin *pin = &session->pins[i];
        const Rect line = rect_row(rect, (int)i, (int)session->pin_count);
        Label figures = label("...");
        if (now != NULL && pin_overview(pin) != NULL &&
            !isnan(result_expected(now) + result_expected(pin_overview(pin)->result))) {
            const double then = result_expected(pin_overview(pin)->result);
            const int decimals = number_rate_decimals(now->link->channel->capacity);
            figures = label("total %s, now %+.*f bit", number_fixed(then, decimals).text, decimals,
                            result_expected(now) - then);
        }
        page_text(page, line.x + 1, line.y, ink_of_pin(pin) | STYLE_BOLD,
                  label("%c", pin->letter).text);
        const int x = page_text(page, line.x + 3, line.y, ink_of_pin(pin), figures.text);
        page_text_within(page, x + 2, line.y, line.x + line.width - x - 2, INK_PLAIN,
                         pin_name(session, pin).text);
    }
}

static void draw_delivery(const Result *result, Page *page, Rect line) {
    const CodedFigures total = coded_total(result);
    const int x =
        page_text(page, line.x + 1, line.y, INK_3 | STYLE_BOLD,
                  label("D delivered %s bit", number_fixed(total.throughput, 3).text).text);
    page_text(page, x + 2, line.y, INK_PLAIN,
              label("%s %% of capacity; rate %s, FER %s, %s frames",
                    number_fixed(100.0 * total.throughput / result->link->limit, 1).text,
                    number_fixed(total.rate, 3).text, report_error_rate(total.fer).text,
                    number_abbreviated((double)result->coded.frames).text)
                  .text);
}

static double delivered_rate(const Result *result, size_t layer) {
    return coded_layer(result, layer).throughput;
}

static void draw_bars(Lab *lab, Page *page, Rect rect) {
    const Result *result = session_result(lab->session);
    const size_t layers = lab->session->settings->layers;
    Chart chart = {.title = label("Rate per layer (bit/use)"),
                   .x = axis_of_items(1.0, (double)layers, "layer")};
    double tallest = (double)NAN;
    if (result != NULL) {
        Series *bars = chart_add(&chart, SERIES_BARS, INK_1, "", layers);
        for (size_t m = 0; m < layers; m++) {
            bars->x[m] = (double)m + 1.0;
            bars->y[m] = result_layer_rate(result, m);
            tallest = fmax(tallest, isnan(result->exact) ? bars->y[m] : result->analysis[m].exact);
        }
        if (result->coded.block > 0)
            add_bar_tops(&chart, 'D', INK_3, result, delivered_rate);
    }
    if ((int)layers > rect.width)
        chart.x = axis_of_items(1.0, (double)layers, "layer, tallest in each column");
    for (size_t i = 0; result != NULL && i < lab->session->pin_count; i++)
        if (pin_overview(&lab->session->pins[i]) != NULL)
            tallest = fmax(tallest, add_ghost_bars(&chart, &lab->session->pins[i]));
    chart.y = axis_between(0.0, lab_hold_axis(lab, "layer rate", tallest), "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "inspect", 1.0);
}

static void draw_curve(Lab *lab, Page *page, Rect rect) {
    const Overview *overview = lab->session->overview;
    const double snr_db = lab->session->settings->snr_db;
    Chart chart = {
        .title = label("Total rate against SNR (bit/use)"),
        .x = axis_between(curve_lowest_snr(snr_db), curve_highest_snr(snr_db), "SNR (dB)")};
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = snr_db;
    for (size_t i = 0; i < lab->session->pin_count; i++)
        if (pin_overview(&lab->session->pins[i]) != NULL)
            add_ghost_curve(&chart, &lab->session->pins[i]);
    if (overview != NULL) {
        const Curve *curve = &overview->curve;
        chart_add_values(&chart, SERIES_DOTTED, INK_2,
                         lab->session->settings->shaping != SHAPING_OFF ? "water-filling"
                                                                        : "capacity",
                         CURVE_POINTS, curve->snr_db, 0.0, curve->capacity);
        chart_add_values(&chart, SERIES_LINE, INK_1, isnan(overview->result->exact) ? "" : "exact",
                         CURVE_POINTS, curve->snr_db, 0.0, line_of(overview));
        if (overview->result->symbols_planned > 0)
            chart_add_values(&chart, SERIES_POINTS, INK_1, "simulated", CURVE_POINTS, curve->snr_db,
                             0.0, curve->simulated)
                ->marker = 'o';
        if (overview->result->coded.block > 0)
            chart_add_point(&chart, 'D', INK_3, "delivered", snr_db,
                            coded_total(overview->result).throughput);
        chart_add_point(&chart, '@', INK_PLAIN, "now", snr_db, result_total(overview->result));
    }
    chart.y = axis_between(
        0.0, lab_hold_axis(lab, "total rate", overview != NULL ? chart_peak(&chart) : (double)NAN),
        "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "snr", 1.0);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const int pins = (int)lab->session->pin_count;
    if (lab->session->settings->code != CODE_IDEAL) {
        body.height--;
        if (session_result(lab->session) != NULL)
            draw_delivery(session_result(lab->session), page,
                          (Rect){body.x, body.y + body.height, body.width, 1});
    }
    body.height -= pins;
    draw_differences(lab->session, page, (Rect){body.x, body.y + body.height, body.width, pins});
    draw_bars(lab, page, rect_take_left(&body, body.width * 9 / 20));
    draw_curve(lab, page, body);
}

const View RATES_VIEW = {.name = "rates",
                         .tab = "Rates",
                         .help = "each layer's rate, and the total against capacity",
                         .draw = draw};
