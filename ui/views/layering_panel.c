/* Theorem 2, live. */
#include "src/simulation/delivery.h"
#include "src/util/memory.h"
#include "ui/views/panels.h"

#include <math.h>

static const Layering *find_layering(Lab *lab) {
    if (layering_suits(lab->layering, lab->session->settings))
        return lab->layering;
    const Layering *layering = session_inspect(lab->session, inspect_layering);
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
                         layering->layers, 0.0, layering->limit);
    if (!isnan(layering->planned[0]))
        chart_add_values(chart, SERIES_LINE, INK_3, "this code", layering->count, layering->layers,
                         0.0, layering->planned)
            ->ascii = '=';
    size_t peak = 0;
    for (size_t i = 1; i < layering->count; i++)
        peak = shares[i] > shares[peak] ? i : peak;
    if (layering->is_done && !isnan(shares[peak]))
        chart_add_point(chart, '^', shares == layering->limit ? INK_2 : INK_3,
                        label("peak at %g", layering->layers[peak]).text, layering->layers[peak],
                        shares[peak]);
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
    chart.x.is_log = chart.x.doubles = true;
    for (Allocation allocation = 0; layering != NULL && allocation < ALLOCATION_CUSTOM;
         allocation++)
        if (layering_has(layering, allocation))
            chart_add_values(
                &chart, SERIES_LINE, ink_of_trace(settings->code == CODE_IDEAL ? allocation : 0),
                settings->code == CODE_IDEAL ? allocation_name(allocation) : "ideal codes",
                layering->count, layering->layers, 0.0, layering->shares[allocation])
                ->marker =
                (char)(settings->code == CODE_IDEAL ? marker_of_trace(allocation) : '\0');
    if (layering != NULL && settings->code != CODE_IDEAL)
        add_codes(&chart, layering);
    if (result != NULL) {
        const double planned = coded_planned_throughput(result);
        chart_add_point(
            &chart, '@', INK_PLAIN, "now", (double)result->layers,
            100.0 * (isnan(planned) || isnan(result->exact) ? result_expected(result) : planned) /
                result->link->limit);
    }
    Axis needed =
        axis_between(fmax(10.0 * floor(chart_fit(&chart).low / 10.0 - 0.01), 0.0), 100.0, "");
    needed.high = layering != NULL && layering->is_done ? 100.0 : (double)NAN;
    chart.y = lab_hold_range(lab, "share", needed);
    chart.y = axis_between(fmax(chart.y.low, 0.0), 100.0, "");
    chart.y.hangs = true;
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "layers", 1.0);
}
