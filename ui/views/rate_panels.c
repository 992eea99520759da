/* Draws the plots of rates: by layer, against the SNR and against the number of layers. */
#include "ui/views/views.h"

#include "models/dsp/units.h"
#include "models/mlc/build.h"
#include "src/session/session.h"
#include "src/settings/code.h"
#include "src/simulation/result.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>

/* ---- The layers' rates and their total ---- */

enum { MOST_DATA_POINTS = 16 };

Ink ink_of_pin(const Pin *pin) {
    static const Ink INKS[MAX_PINS] = {INK_3, INK_4, INK_5, INK_FAINT};
    return INKS[pin->letter - 'A'];
}

typedef double RateOfLayer(const Result *result, size_t layer);

/* For the cursor and the exported data: each layer's rate, or of many layers only some. Returns the
 * highest. */
static double add_readings(Chart *chart, const char *alias, Ink ink, const Result *result,
                           RateOfLayer *rate_of) {
    const size_t stride = (result->layers - 1) / MOST_DATA_POINTS + 1;
    Series *tops = chart_add(chart, SERIES_POINTS, ink, "", result->layers);
    double tallest = 0.0;
    series_set_alias(tops, alias)->role = ROLE_DATA;
    for (size_t m = (result->layers - 1) % stride; m < result->layers; m += stride) {
        tops->x[m] = (double)m + 1.0;
        tops->y[m] = rate_of(result, m);
        tallest = fmax(tallest, tops->y[m]);
    }
    return tallest;
}

static Series *add_bars(Chart *chart, const char *name, const Result *result,
                        RateOfLayer *rate_of) {
    Series *bars = chart_add(chart, SERIES_BARS, INK_1, name, result->layers);
    for (size_t m = 0; m < result->layers; m++) {
        bars->x[m] = (double)m + 1.0;
        bars->y[m] = rate_of(result, m);
    }
    return bars;
}

/* A line along the tops of the bars that this result would have with ideal codes. */
static void add_outline(Chart *chart, Ink ink, const char *name, const Result *result) {
    const size_t corners = 2 * result->layers;
    Series *outline = chart_add(chart, SERIES_LINE, ink, name, corners + 1);
    outline->role = ROLE_PICTURE;
    for (size_t i = 0; i < corners; i++) {
        const size_t layer = i / 2;
        outline->x[i] = (double)layer + (i % 2 == 0 ? 0.5 : 1.5 - 1e-6);
        outline->y[i] = result_layer_rate(result, layer);
    }
    if ((double)result->layers + 1.0 < chart->x.high) { /* it ends before the axis does */
        outline->x[corners] = outline->x[corners - 1];
        outline->y[corners] = 0.0;
    }
}

/* The outline of its bars, which ends in its letter. */
static double add_pin_bars(Chart *chart, const Pin *pin) {
    const Result *result = pin_overview(pin)->result;
    const double tallest = add_readings(chart, label("%c", pin->letter).text, ink_of_pin(pin),
                                        result, result_layer_rate);
    add_outline(chart, ink_of_pin(pin), "", result);
    chart_add_point(chart, pin->letter, ink_of_pin(pin), "", (double)result->layers + 0.49,
                    result_layer_rate(result, result->layers - 1))
        ->role = ROLE_PICTURE;
    chart->x.high = fmax(chart->x.high, (double)result->layers + 0.5);
    return tallest;
}

static double delivered_rate(const Result *result, size_t layer) {
    return coded_layer(result, layer).throughput;
}

static double planned_rate(const Result *result, size_t layer) {
    return coded_planned_throughput(result) * (double)result->codes[layer].information /
           (double)result->coded.information;
}

/* With real codes the bars are what is delivered, as in the gauge, and ideal codes are a line. */
static double add_own_bars(Chart *chart, const Result *result) {
    Series *ideal = series_set_alias(add_bars(chart, "", result, result_layer_rate), "rate");
    double tallest = (double)NAN;
    for (size_t m = 0; m < result->layers; m++)
        tallest = fmax(tallest, isnan(result->exact) ? ideal->y[m] : result->analysis[m].exact);
    if (result->coded.block == 0)
        return tallest;
    ideal->role = ROLE_DATA;
    ideal->ink = INK_2;
    const bool is_planned = isnan(coded_total(result).throughput);
    add_bars(chart, is_planned ? "planned" : "delivered", result,
             is_planned ? planned_rate : delivered_rate)
        ->role = ROLE_PICTURE;
    add_outline(chart, INK_2,
                code_has_soft_feedback(result->settings) ? "one pass, ideal" : "ideal codes",
                result);
    return fmax(tallest, add_readings(chart, "delivered", INK_1, result, delivered_rate));
}

void panel_layer_rates(Lab *lab, Page *page, Rect rect) {
    const Result *result = session_result(lab->session);
    const size_t layers = lab->session->settings->layers;
    Chart chart = {.title = label("Rate per layer (bit/use)"),
                   .short_title = label("%s", rect.width < 14 ? "Rates" : "Rate per layer"),
                   .x = axis_of_items(1.0, (double)layers, "layer")};
    double tallest = result != NULL ? add_own_bars(&chart, result) : (double)NAN;
    if ((int)layers > rect.width)
        chart.x = axis_of_items(1.0, (double)layers, "layer (the tallest shown)");
    for (size_t i = 0; result != NULL && i < lab->session->pin_count; i++)
        if (pin_overview(&lab->session->pins[i]) != NULL)
            tallest = fmax(tallest, add_pin_bars(&chart, &lab->session->pins[i]));
    chart.y = axis_between(0.0, lab_hold_axis(lab, "layer rate", tallest), "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "inspect", 1.0);
}

static Series *add_trace(Chart *chart, SeriesKind kind, Ink ink, const char *name,
                         const Curve *curve, const CapacityGap *gaps) {
    Series *series = chart_add(chart, kind, ink, name, CURVE_POINTS);
    for (size_t i = 0; i < CURVE_POINTS; i++)
        series_put(series, i, curve->snr_db[i], gaps[i]);
    return series;
}

/* Where there are no exact rates, the line joins the simulated ones. */
static const CapacityGap *line_of(const Curve *curve) {
    return link_has_exact_rates((FadingKind)curve->settings->fading) ? curve->exact
                                                                     : curve->simulated;
}

static void add_mark(Chart *chart, char marker, Ink ink, const char *name, const Result *result,
                     CapacityGap gap) {
    Series *mark = chart_add(chart, SERIES_POINTS, ink, name, 1);
    mark->marker = marker;
    mark->short_name = marker == '@' ? "" : NULL;
    series_put(mark, 0, result->settings->snr_db, gap);
}

static void add_own_traces(Chart *chart, const Curve *curve, const Result *result,
                           bool with_capacity) {
    if (curve != NULL) {
        if (with_capacity)
            add_trace(chart, SERIES_DOTTED, INK_2,
                      result->link->channel->waterfilling ? "water-filling" : "capacity", curve,
                      curve->capacity);
        add_trace(chart, SERIES_LINE, INK_1, isnan(result->exact) ? "" : "exact", curve,
                  line_of(curve));
        if (result->symbols_planned > 0)
            add_trace(chart, SERIES_POINTS, INK_1, "simulated", curve, curve->simulated)->marker =
                'o';
    }
    if (result->coded.block > 0 && with_capacity)
        add_mark(chart, 'D', INK_3, "delivered", result,
                 capacity_gap_of(result, coded_total(result).throughput));
    add_mark(chart, '@', INK_PLAIN, "now", result,
             isnan(result->simulated.rate) ? capacity_gap_of(result, result->exact)
                                           : capacity_gap_simulated(result));
}

void panel_total(Lab *lab, Page *page, Rect rect) {
    Session *session = lab->session;
    const double snr_db = session->settings->snr_db;
    const int zoom = lab->plot_options.zoom;
    const Measure measure =
        lab->plot_options.kind < MEASURE_COUNT ? (Measure)lab->plot_options.kind : MEASURE_RATE;
    lab->range = curve_range(snr_db, zoom, lab->range);
    const Curve *curve = session_curve(&session->point, &session->curve, lab->range);
    Chart chart = {.title = label("Total rate against SNR (bit/use)"),
                   .short_title = label("Total rate (bit/use)"),
                   .x = axis_between(lab->range.low_db, lab->range.high_db, "SNR (dB)"),
                   .focus = snr_db,
                   .has_focus = true,
                   .ignores_plot_options = true};
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = snr_db;
    for (Pin *pin = session->pins; pin < session->pins + session->pin_count; pin++) {
        const Curve *pinned = session_curve(&pin->task, &pin->curve, lab->range);
        if (pinned != NULL)
            series_set_alias(
                add_trace(&chart, SERIES_LINE, ink_of_pin(pin), "", pinned, line_of(pinned)),
                label("%c", pin->letter).text)
                ->marker = pin->letter;
    }
    if (session_result(session) != NULL)
        add_own_traces(&chart, curve, session_result(session), zoom <= ZOOM_WITH_CAPACITY);
    chart_set_measure(&chart, measure);
    Axis needed = chart_fit(&chart);
    if (zoom == 0 && measure == MEASURE_RATE)
        needed = axis_between(0.0, round_ceiling(needed.high), "");
    needed.high = curve != NULL && curve->has_outline ? needed.high : (double)NAN;
    chart.y = lab_hold_range(lab, "total rate", needed);
    chart.y.grows_downwards = measure == MEASURE_SHARE;
    if (zoom > 0) {
        chart.short_title = label("%s, zoom %d", chart.short_title.text, zoom);
        chart.title = label("%s, zoom %d", chart.title.text, zoom);
    }
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "snr", zoom == 0 ? 1.0 : ldexp(1.0, -zoom));
}

/* ---- The share of capacity against the number of layers (Theorem 2) ---- */

static const Layering *find_layering(Lab *lab) {
    if (layering_suits(lab->layering, lab->session->settings))
        return lab->layering;
    const Layering *layering = session_inspect(lab->session, &LAYERING_INSPECTOR);
    if (layering != NULL && layering->is_done) {
        shared_release(lab->layering);
        lab->layering = shared_retain(layering);
    }
    return layering;
}

/* The peak is that of this code if it is planned, and otherwise that of the best. */
static void add_codes(Chart *chart, const Layering *layering) {
    const double *shares = isnan(layering->planned[0]) ? layering->limit : layering->planned;
    if (!isnan(layering->limit[0]))
        chart_add_values(chart, SERIES_DOTTED, INK_2, "best at this block", layering->count,
                         layering->layers, 0.0, layering->limit)
            ->short_name = "best code";
    if (!isnan(layering->planned[0]))
        chart_add_values(chart, SERIES_LINE, INK_3, "this code", layering->count, layering->layers,
                         0.0, layering->planned)
            ->marker = 'x';
    size_t peak = 0;
    for (size_t i = 1; i < layering->count; i++)
        peak = shares[i] > shares[peak] ? i : peak;
    if (layering->is_done && !isnan(shares[peak]))
        chart_add_point(chart, '^', shares == layering->limit ? INK_2 : INK_3,
                        label("peak at %g", layering->layers[peak]).text, layering->layers[peak],
                        shares[peak])
            ->short_name = "";
}

void panel_layering(Lab *lab, Page *page, Rect rect) {
    const Settings *settings = lab->session->settings;
    const Layering *layering = find_layering(lab);
    const Result *result = session_result(lab->session);
    Chart chart = {.title = label("Share of capacity against layers (%%)"),
                   .short_title =
                       label("%s", rect.width < 17 ? "Share (%)" : "Share of capacity (%)"),
                   .x = axis_between(1.0, (double)layering_reach(settings), "layers"),
                   .focus = (double)settings->layers,
                   .has_focus = true,
                   .legend = LEGEND_LOW_RIGHT};
    chart.x.is_log = chart.x.is_base_two = true;
    for (Allocation allocation = 0; layering != NULL && allocation < ALLOCATION_CUSTOM;
         allocation++)
        if (layering_has(layering, allocation))
            chart_add_values(
                &chart, SERIES_LINE, ink_of_trace(settings->code == CODE_IDEAL ? allocation : 0),
                settings->code == CODE_IDEAL ? allocation_name(allocation) : "ideal codes",
                layering->count, layering->layers, 0.0, layering->shares[allocation])
                ->marker =
                (char)(settings->code == CODE_IDEAL ? marker_of_trace(allocation) : '\0');
    if (layering != NULL && settings->code != CODE_IDEAL) {
        chart.series->short_name = "ideal";
        add_codes(&chart, layering);
    }
    if (result != NULL) {
        const double planned = coded_planned_throughput(result);
        chart_add_point(
            &chart, '@', INK_PLAIN, "now", (double)result->layers,
            100.0 * (isnan(planned) || isnan(result->exact) ? result_expected(result) : planned) /
                result->link->limit)
            ->short_name = "";
    }
    Axis needed =
        axis_between(fmax(10.0 * floor(chart_fit(&chart).low / 10.0 - 0.01), 0.0), 100.0, "");
    needed.high = layering != NULL && layering->is_done ? 100.0 : (double)NAN;
    chart.y = lab_hold_range(lab, "share", needed);
    chart.y = axis_between(fmax(chart.y.low, 0.0), 100.0, "");
    chart.y.grows_downwards = true;
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "layers", 1.0);
}
