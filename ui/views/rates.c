/* A bar for each layer, and the total against SNR beside the capacity. */
#include "ui/views/views.h"

#include <math.h>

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
            bars->y[m] =
                result->symbols > 0 ? result->estimates[m].rate : result->analysis[m].exact;
            tallest = fmax(tallest, result->analysis[m].exact);
        }
    }
    if ((int)layers > rect.width)
        chart.x = axis_of_items(1.0, (double)layers, "layer (tallest in each column)");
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
    if (overview != NULL) {
        const Curve *curve = &overview->curve;
        chart_add_values(&chart, SERIES_DOTTED, INK_2, "capacity", CURVE_POINTS, curve->snr_db, 0.0,
                         curve->capacity);
        chart_add_values(&chart, SERIES_LINE, INK_1, "exact", CURVE_POINTS, curve->snr_db, 0.0,
                         curve->exact);
        if (overview->result->symbols_planned > 0)
            chart_add_values(&chart, SERIES_POINTS, INK_1, "simulated", CURVE_POINTS, curve->snr_db,
                             0.0, curve->simulated)
                ->marker = 'o';
        chart_add_point(&chart, '@', INK_PLAIN, "now", snr_db, result_total(overview->result));
    }
    chart.y = axis_between(
        0.0, lab_hold_axis(lab, "total rate", overview != NULL ? chart_peak(&chart) : (double)NAN),
        "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "snr", 1.0);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const int left = body.width * 9 / 20;
    draw_bars(lab, page, (Rect){body.x, body.y, left, body.height});
    draw_curve(lab, page, (Rect){body.x + left + 2, body.y, body.width - left - 2, body.height});
}

const View RATES_VIEW = {"rates", "Rates", "each layer's rate, and the total against capacity",
                         draw,    NULL,    NULL};
