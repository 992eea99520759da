/* Soft feedback at work on one frame: each layer's uncertainty pass by pass, and the transfer
 * chart. */
#include "models/dsp/units.h"
#include "src/simulation/result.h"
#include "src/studies/decoding.h"
#include "src/util/number.h"
#include "ui/views/lab.h"

#include <math.h>

enum { SMALL_ROWS = 18 };

static const PassAnalysis *analysis_of(Lab *lab, const Result *result) {
    return result != NULL && result->coded.has_rates && result->coded.information > 0
               ? session_inspect(lab->session, &PASSES_INSPECTOR)
               : NULL;
}

static void draw_heading(const Result *result, const PassAnalysis *analysis, Page *page,
                         Rect line) {
    const CodedFigures total = coded_total(result);
    const int x =
        page_text(page, line.x, line.y, (analysis->is_lost ? INK_ALERT : INK_1) | STYLE_BOLD,
                  label("This frame %s %zu passes", analysis->is_lost ? "is lost after" : "takes",
                        analysis->pass_count)
                      .text);
    if (result->coded.frames > 0)
        page_label(page, x + 2, line.y, line.width - x - 1, INK_PLAIN,
                   label("%s on average; %s bit delivered (%s of %s frames lost)",
                         number_fixed(total.passes, 1).text, number_fixed(total.throughput, 3).text,
                         number_abbreviated((double)result->coded.frame_errors).text,
                         number_abbreviated((double)result->coded.frames).text)
                       .text);
}

static Chart uncertainty_chart(const Result *result, const PassAnalysis *analysis) {
    Chart chart = {.title = label("Uncertainty left (bit per code bit)"),
                   .short_title = label("Uncertainty (bit)"),
                   .x = axis_of_items(1.0, (double)analysis->pass_count, "pass"),
                   .legend = LEGEND_RIGHT};
    for (size_t m = 0; m < result->layers; m++) {
        if (result->codes[m].information == 0)
            continue;
        Series *series = chart_add(&chart, SERIES_LINE, ink_of_trace(m),
                                   label("layer %zu", m + 1).text, analysis->pass_count);
        series->marker = marker_of_trace(m);
        for (size_t pass = 0; pass < analysis->pass_count; pass++) {
            series->x[pass] = (double)pass + 1.0;
            series->y[pass] = analysis->passes[pass].uncertainty[m];
        }
    }
    chart.y = axis_between(0.0, 1.0, "");
    chart.y.is_capped = true;
    return chart;
}

/* Upwards is less variance, and what lies past the top is drawn on it. */
static Series *add_line(Chart *chart, SeriesKind kind, Ink ink, const char *name,
                        const TransferLine *line) {
    Series *series = chart_add(chart, kind, ink, name, TRANSFER_CHART_POINTS);
    for (size_t i = 0; i < TRANSFER_CHART_POINTS && !isnan(line->variance_db[i]); i++) {
        series->x[i] = line->sinr_db[i];
        series->y[i] = fmin(-line->variance_db[i], chart->y.high);
    }
    return series;
}

/* In ASCII a staircase would fill the tunnel, so each pass is a digit at its corner. The passes of
 * a lost frame stand too close for that, and only the first gets one. */
static void number_passes(Chart *chart, Series *steps, bool is_lost) {
    const size_t digits = is_lost ? 1 : 9;
    steps->role = ROLE_DATA;
    const char *name = is_lost ? "first pass" : "pass 1, 2, ...";
    for (size_t pass = 0; pass < digits && pass + 1 < steps->count / 2; pass++)
        chart_add_point(chart, (char)('1' + pass), INK_PLAIN, pass == 0 ? name : "",
                        steps->x[2 * pass], steps->y[2 * pass])
            ->role = ROLE_PICTURE;
}

/* The decoders take the frame up, and the equaliser to the right. */
static Chart transfer_chart(const PassAnalysis *analysis, bool is_unicode, bool is_small) {
    const size_t last = TRANSFER_CHART_POINTS - 1;
    Chart chart = {.title = label("Transfer chart: ISI cancelled (dB)"),
                   .short_title = label("ISI cancelled (dB)"),
                   .x = axis_between(analysis->weaker_equaliser.sinr_db[0],
                                     analysis->equaliser.sinr_db[last] + 0.5,
                                     "equaliser's SINR (dB)"),
                   .y = axis_between(0.0, -analysis->equaliser.variance_db[last], ""),
                   .legend = LEGEND_LEFT};
    add_line(&chart, SERIES_DOTTED, INK_FAINT, "equaliser, SNR 1 dB less",
             &analysis->weaker_equaliser)
        ->role = is_small || !is_unicode ? ROLE_DATA : ROLE_BOTH;
    Series *steps =
        chart_add(&chart, SERIES_LINE, INK_PLAIN, "this frame", 2 * analysis->pass_count);
    for (size_t i = 0; i < steps->count; i++) {
        const size_t from = (i + 1) / 2;
        steps->x[i] = -to_db(analysis->passes[i / 2].variance);
        steps->y[i] =
            fmin(-to_db(from < analysis->pass_count ? analysis->passes[from].prior_variance
                                                    : analysis->last_prior_variance),
                 chart.y.high);
    }
    add_line(&chart, SERIES_LINE, INK_2, "equaliser", &analysis->equaliser)->marker =
        is_unicode ? 'e' : '\0';
    add_line(&chart, is_unicode ? SERIES_LINE : SERIES_DOTTED, INK_3, "decoders",
             &analysis->decoders)
        ->marker = is_unicode ? 'd' : '\0';
    if (!is_unicode)
        number_passes(&chart, steps, analysis->is_lost);
    if (steps->count > 0)
        chart_add_point(&chart, '@', INK_PLAIN, "last pass", steps->x[steps->count - 2],
                        steps->y[steps->count - 2])
            ->role = ROLE_PICTURE;
    return chart;
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Result *result = lab_result(lab, page, body);
    const PassAnalysis *analysis = analysis_of(lab, result);
    if (result != NULL && analysis == NULL)
        page_paragraph(page, (Rect){body.x + 1, body.y + 1, body.width - 2, body.height - 1},
                       INK_FAINT,
                       result->coded.has_rates && result->coded.information == 0
                           ? "Every layer is too weak for any code, so there is nothing to decode."
                           : "Fitting the codes to the channel.",
                       true);
    if (analysis == NULL)
        return;
    draw_heading(result, analysis, page, rect_take_top(&body, body.height > 20 ? 2 : 1));
    Chart uncertainty = uncertainty_chart(result, analysis);
    Chart transfer = transfer_chart(analysis, page->is_unicode, body.height < SMALL_ROWS);
    plot_draw(page, rect_take_left(&body, body.width / 3), &uncertainty);
    plot_draw(page, body, &transfer);
}

const View PASSES_VIEW = {.name = "passes",
                          .tab = "Passes",
                          .help = "how soft feedback decodes a frame, pass by pass",
                          .draw = draw,
                          .main_plot = 2,
                          .example = "load soft",
                          .fields = "block code-rate passes"};
