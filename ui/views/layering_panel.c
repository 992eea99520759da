/* Theorem 2, live. */
#include "src/base/memory.h"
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

void panel_layering(Lab *lab, Page *page, Rect rect) {
    const Settings *settings = lab->session->settings;
    const Layering *layering = find_layering(lab);
    const Result *result = session_result(lab->session);
    Chart chart = {.title = label("Share of capacity against layers (%%)"),
                   .short_title = label("Share of capacity (%%)"),
                   .x = axis_between(1.0, (double)layering_reach(settings), "layers"),
                   .focus = (double)settings->layers,
                   .has_focus = true,
                   .legend = LEGEND_LOW_RIGHT};
    chart.x.is_log = chart.x.doubles = true;
    for (Allocation allocation = 0; layering != NULL && allocation < ALLOCATION_CUSTOM;
         allocation++)
        chart_add_values(&chart, SERIES_LINE, ink_of_trace(allocation), allocation_name(allocation),
                         layering->count, layering->layers, 0.0, layering->shares[allocation])
            ->marker = marker_of_trace(allocation);
    if (result != NULL)
        chart_add_point(&chart, '@', INK_PLAIN, "now", (double)result->layers,
                        100.0 * result_expected(result) / result->link->limit);
    Axis needed =
        axis_between(fmax(10.0 * floor(chart_fit(&chart).low / 10.0 - 0.01), 0.0), 100.0, "");
    needed.high = layering != NULL && layering->is_done ? 100.0 : (double)NAN;
    chart.y = lab_hold_range(lab, "share", needed);
    chart.y = axis_between(fmax(chart.y.low, 0.0), 100.0, "");
    chart.y.hangs = true;
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "layers", 1.0);
}
