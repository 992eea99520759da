/* The receiver a stage at a time, on the paper's block diagram. */
#include "models/dsp/units.h"
#include "src/util/number.h"
#include "ui/views/views.h"

#include <string.h>

enum { DIAGRAM_ROWS = 4, WIDEST_DIAGRAM = 160 };

typedef struct {
    Page *page;
    int x, y; /* where the signal's line has got to */
} Pen;

static void draw_wire(Pen *pen, int length, const char *above, const char *below) {
    for (int i = 0; i < length; i++)
        page_put(pen->page, pen->x + i, pen->y, i + 1 < length ? U'\u2500' : '>',
                 i + 1 < length ? '-' : '>', INK_PLAIN);
    page_label(pen->page, pen->x + 1, pen->y - 1, length - 1, INK_FAINT, above);
    page_label(pen->page, pen->x + 1, pen->y + 1, length - 1, INK_1 | STYLE_BOLD, below);
    pen->x += length;
}

static void draw_block(Pen *pen, const char *name) {
    const int width = (int)strlen(name) + 2;
    page_box(pen->page, (Rect){pen->x, pen->y - 1, width, 3}, INK_PLAIN);
    page_text(pen->page, pen->x + 1, pen->y, STYLE_BOLD, name);
    pen->x += width;
}

/* With the word "power" if the wire is long enough. */
static Label power_label(double power, int wire) {
    const Label value = label(power >= 999.5 ? "%.0f" : power < 1e-3 ? "%.0e" : "%.3g", power);
    if (isnan(power))
        return label("%s", "");
    return (int)(strlen("power ") + strlen(value.text)) < wire ? label("power %s", value.text)
                                                               : value;
}

static void draw_diagram(const Result *result, size_t layer, const StageDetail *detail, Page *page,
                         Rect rect) {
    const double sinr = result->analysis[layer].sinr;
    const int wire = (min_int(rect.width, WIDEST_DIAGRAM) - 23) / 5;
    const bool is_terse = wire < 11;
    Pen pen = {page, rect.x, rect.y + 1};
    draw_wire(&pen, wire - 1,
              wire < 10                                 ? "in"
              : result->link->channel->physical != NULL ? "whitened"
                                                        : "received",
              power_label(detail->received_power, wire - 1).text);
    const int sum = pen.x + 1;
    pen.x = page_text(page, pen.x, pen.y, STYLE_BOLD, "(-)");
    draw_wire(&pen, wire, wire < 10 ? "rest" : "residual",
              power_label(detail->residual_power, wire - 1).text);
    draw_block(&pen, "LMMSE");
    draw_wire(&pen, wire, is_terse ? "SINR" : "estimate",
              sinr > 0.0 ? label(is_terse ? "%.0fdB" : "%.1f dB", to_db(sinr)).text : "none");
    const int app_x = pen.x + 1;
    draw_block(&pen, "APP");
    draw_wire(&pen, wire, "LLRs",
              isnan(detail->error_rate)
                  ? ""
                  : label(is_terse ? "%.0f%%" : "%.0f%% wrong", 100.0 * detail->error_rate).text);
    draw_block(&pen, "decode");
    draw_wire(
        &pen, wire + 1, "bits",
        label(is_terse ? "%s" : "%s bit", number_fixed(result_layer_rate(result, layer), 3).text)
            .text);

    page_put(page, sum, pen.y + 1, '^', '^', INK_PLAIN);
    page_put(page, sum, pen.y + 2, U'\u2514', '+', INK_PLAIN);
    page_put(page, sum + 1, pen.y + 2, U'\u2500', '-', INK_PLAIN);
    const int end =
        page_text(page, sum + 2, pen.y + 2, INK_PLAIN,
                  layer == 0   ? " nothing to subtract yet"
                  : layer == 1 ? " layer 1 as it was received"
                               : label(" layers 1 to %zu as they were received", layer).text);
    static const char APP[] = "APP: bit probabilities";
    const int x = max_int(end + 2, app_x);
    if (x + (int)strlen(APP) <= rect.x + rect.width)
        page_text(page, x, pen.y + 2, INK_FAINT, APP);
}

static void draw_signals(Lab *lab, Page *page, Rect rect, const StageDetail *detail) {
    const size_t count = (size_t)min_int(max_int(rect.width / 2, 2), TRACE_SAMPLES);
    const bool is_whitened = session_result(lab->session)->link->channel->physical != NULL;
    const char *signal = is_whitened ? "Whitened" : "Received";
    const bool is_first = lab->session->layer == 0; /* then the two are the same */
    Chart chart = {.title = label("%s %s", signal, is_first ? "signal" : "(dotted) and residual"),
                   .short_title = label("%s", is_first ? signal : "Residual"),
                   .data_name = is_whitened ? "Whitened (dotted) and residual"
                                            : "Received (dotted) and residual",
                   .x = axis_between(0.0, (double)count - 1.0, "symbol")};
    chart_add_values(&chart, SERIES_DOTTED, INK_FAINT, "", detail->samples > 0 ? count : 0, NULL,
                     0.0, detail->received);
    chart_add_values(&chart, SERIES_LINE, INK_1, "", detail->samples > 0 ? count : 0, NULL, 0.0,
                     detail->residual);
    series_set_alias(&chart.series[0], "received");
    series_set_alias(&chart.series[1], "residual");
    chart.y = axis_centred(lab_hold_axis(lab, "received", chart_peak(&chart)));
    plot_draw(page, rect, &chart);
}

static void draw_powers(Lab *lab, Page *page, Rect rect, const Result *result,
                        const StageDetail *detail) {
    const size_t chosen = lab->session->layer;

    Chart chart = {.title = label("Residual power"),
                   .x = axis_of_items(1.0, (double)result->layers, "stage"),
                   .legend = LEGEND_RIGHT};
    Series *bars = chart_add(&chart, SERIES_BARS, INK_1, "", result->layers);
    for (size_t m = 0; m < result->layers; m++) {
        bars->x[m] = (double)m + 1.0;
        bars->y[m] = result->analysis[m].undecoded_power + result->link->shaped->noise_variance;
    }
    chart.y = axis_between(0.0, round_ceiling(chart_peak(&chart)), "");
    chart_add_point(&chart, '@', INK_2, "measured", (double)chosen + 1.0, detail->residual_power);
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "layer", 1.0);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const int gap = body.height > 20;
    draw_layer_line(lab, page, rect_take_top(&body, 1 + gap));
    const Result *result = lab_result(lab, page, body);
    const StageDetail *detail = session_inspect(lab->session, &STAGE_INSPECTOR);
    if (result == NULL || detail == NULL)
        return;
    draw_diagram(result, lab->session->layer, detail, page,
                 rect_take_top(&body, DIAGRAM_ROWS + gap));
    draw_signals(lab, page, rect_take_left(&body, body.width * 11 / 20), detail);
    draw_powers(lab, page, body, result, detail);
}

const View STAGES_VIEW = {.name = "stages",
                          .tab = "Stages",
                          .help = "the receiver, subtracting one layer after another",
                          .draw = draw,
                          .follows_layer = true,
                          .main_plot = 1,
                          .keys = LAYER_KEYS};
