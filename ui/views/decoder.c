/* Each layer's code and its errors, and the waterfall. */
#include "src/report/report.h"
#include "src/settings/code.h"
#include "src/studies/decoding.h"
#include "src/util/number.h"
#include "ui/views/views.h"

#include <math.h>

enum {
    TABLE_WIDTH = 45,
    WIDTH_FOR_WHOLE_TABLE = 110,
    NARROWEST_PLOT = 24,
    ROWS_TO_STACK = 28,
    SHORTEST_PLOT = 7
};

static const char KEY[] =
    "Start: frames that failed here first. Spread: failed after an earlier layer. "
    "Bits: wrong bits. Iter: iterations.";

static void draw_heading(const Result *result, Page *page, Rect line) {
    const CodedFigures total = coded_total(result);
    const int x = page_text(page, line.x, line.y, INK_1 | STYLE_BOLD,
                            label("Delivered %s bit", number_fixed(total.throughput, 3).text).text);
    page_label(
        page, x + 2, line.y, line.width - x - 1, INK_PLAIN,
        result->settings->code == CODE_RANDOM
            ? label("by the bound, at fer %g; %s", result->settings->fer, report_code(result).text)
                  .text
            : label("%s of %s frames lost; %s",
                    number_abbreviated((double)result->coded.frame_errors).text,
                    number_abbreviated((double)result->coded.frames).text, report_code(result).text)
                  .text);
}

/* Names above figures, from capacity to throughput. */
static void draw_losses(const Result *result, Page *page, Rect rect) {
    const CodedLosses losses = coded_losses(result);
    const bool is_narrow = rect.width < 76;
    const struct {
        const char *name;
        char sign;
        double bits;
    } parts[] = {{is_narrow ? "limit" : "capacity", ' ', result->link->limit},
                 {"layering", '-', losses.layering},
                 {"block length", '-', losses.block_length},
                 {"this code", '-', losses.code},
                 {"lost frames", '-', losses.lost_frames},
                 {is_narrow ? "net" : "throughput", '=', coded_total(result).throughput}};
    const int decimals = number_rate_decimals(result->link->limit);
    for (int i = 0, x = rect.x + 1; i < 6; i++) {
        if (isnan(parts[i].bits))
            continue;
        const bool is_gain = parts[i].sign == '-' && parts[i].bits < 0.0;
        const Label bits = number_fixed(
            is_gain ? -parts[i].bits : parts[i].bits,
            min_int(decimals, (is_narrow ? 3 : 5) - (int)log10(fmax(fabs(parts[i].bits), 1.0))));
        const int end = page_text(
            page, x, rect.y + 1, parts[i].sign == '-' ? INK_PLAIN : STYLE_BOLD,
            i == 0 ? bits.text
                   : label("%c%s%s", is_gain ? '+' : parts[i].sign, is_narrow ? "" : " ", bits.text)
                         .text);
        x = max_int(page_text(page, x, rect.y, INK_FAINT, parts[i].name), end) +
            (is_narrow ? 1 : 3);
    }
}

static void draw_waterfall(const Result *result, const Waterfall *waterfall, Page *page,
                           Rect rect) {
    const double snr_db = result->settings->snr_db;
    Chart chart = {.title = label("Waterfall: error rates against SNR"),
                   .short_title = label("Error rates"),
                   .x = axis_between(snr_db - 1.0, snr_db + 1.0, "SNR (dB)"),
                   .focus = snr_db,
                   .has_focus = true,
                   .y = {.low = 1e-2, .high = 1.0, .is_log = true},
                   .legend = LEGEND_LOW_LEFT};
    const double offset_db = snr_db - coded_ebn0_db(result);
    if (!isnan(offset_db))
        chart.x = axis_between(
            chart.x.low, chart.x.high,
            label("SNR (dB) = Eb/N0 %c %.1f", offset_db < 0.0 ? '-' : '+', fabs(offset_db)).text);
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = snr_db;
    if (waterfall != NULL) {
        /* The first point with no errors is enough to end at. */
        size_t last = waterfall->count - 1;
        while (last > 0 && waterfall->fer[last - 1] == 0.0)
            last--;
        chart.x.low = fmin(waterfall->snr_db[0], snr_db) - 0.25;
        chart.x.high = fmax(waterfall->snr_db[last], snr_db) + 0.25;
        chart_add_error_rates(&chart, "", 0, waterfall->count, waterfall->snr_db, waterfall->fer,
                              waterfall->ber);
    }
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "snr", 0.25);
}

/* Where no frame has failed, the decoders' work shows which layer is nearest to failing. */
static void draw_iterations(const Result *result, Page *page, Rect rect) {
    Chart chart = {.title = label("No frame failed: mean iterations of each decoder"),
                   .short_title = label("Mean iterations"),
                   .x = axis_of_items(1.0, (double)result->layers, "layer")};
    Series *bars = chart_add(&chart, SERIES_BARS, INK_1, "", result->layers);
    series_set_alias(bars, "iterations");
    for (size_t m = 0; m < result->layers; m++) {
        bars->x[m] = (double)m + 1.0;
        bars->y[m] = coded_layer(result, m).iterations;
    }
    chart.y = axis_between(0.0, round_ceiling(chart_peak(&chart)), "");
    plot_draw(page, rect, &chart);
}

static void draw_no_failures(const Result *result, Page *page, Rect rect) {
    if (coded_total(result).iterations > 0.0) {
        draw_iterations(result, page, rect);
        return;
    }
    page_label(page, rect.x, rect.y, rect.width, STYLE_BOLD, "Failed frames");
    page_paragraph(page, (Rect){rect.x + 1, rect.y + 1, rect.width - 1, rect.height - 1}, INK_PLAIN,
                   coded_idle_layers(result) == result->layers
                       ? "Nothing is sent: every layer is too weak for a code. Raise the SNR."
                   : result->coded.frames == 0
                       ? "No frame has been run yet."
                       : "No frame has failed. Lower the SNR to see in which layer errors start.",
                   true);
}

static void draw_spread(const Result *result, Page *page, Rect rect) {
    Chart chart = {.title = label("Failed frames"),
                   .x = axis_of_items(1.0, (double)result->layers, "layer")};
    Series *all = chart_add(&chart, SERIES_BARS, INK_1, "all", result->layers);
    Series *first = chart_add(&chart, SERIES_POINTS, INK_2, "started here", result->layers);
    first->marker = 'S';
    for (size_t m = 0; m < result->layers; m++) {
        all->x[m] = first->x[m] = (double)m + 1.0;
        all->y[m] = (double)result->counts[m].frame_errors;
        first->y[m] = result->counts[m].first_errors > 0 ? (double)result->counts[m].first_errors
                                                         : (double)NAN;
    }
    chart.y = axis_between(0.0, round_ceiling(fmax(1.25 * chart_peak(&chart), 2.0)), "");
    chart.y.is_whole = true;
    plot_draw(page, rect, &chart);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Result *result = lab_result(lab, page, body);
    if (result == NULL)
        return;
    draw_heading(result, page, rect_take_top(&body, body.height > 20 ? 2 : 1));
    if (body.height >= 8)
        draw_losses(result, page, rect_take_top(&body, body.height > 18 ? 3 : 2));
    const bool sends_frames = code_is_runnable(result->settings);
    /* The operating point's own frames go first. */
    const bool is_ready =
        result->coded.has_rates && sends_frames &&
        (result->coded.frames == result->coded.frames_planned || result->coded.frames >= 100);
    const Waterfall *waterfall =
        is_ready ? session_inspect(lab->session, &WATERFALL_INSPECTOR) : NULL;

    const bool has_key_row =
        sends_frames && body.height > 16 && page_text_width(page, KEY) < body.width;
    body.height -= has_key_row;
    if (has_key_row)
        page_text(page, body.x + 1, body.y + body.height, INK_FAINT, KEY);
    Table table = report_coded_table(result);
    const Table shown = sends_frames ? table : tabular_select(&table, "layer rate");
    const int width = body.width >= WIDTH_FOR_WHOLE_TABLE || !sends_frames
                          ? tabular_width(&shown) + 4
                          : TABLE_WIDTH;
    Rect left = {body.x, body.y, body.width - width >= NARROWEST_PLOT ? width : body.width,
                 body.height};
    Rect right = {left.x + left.width + 2, body.y, body.width - left.width - 2, body.height};
    const int table_rows = (int)result->layers + 3;
    Rect spread = {left.x, left.y + table_rows, left.width - 1, left.height - table_rows};
    if (spread.height < SHORTEST_PLOT && body.height >= ROWS_TO_STACK &&
        right.width >= NARROWEST_PLOT - 1) {
        spread = rect_row(right, 1, 2);
        right = rect_row(right, 0, 2);
    }
    const TableLayout layout = tabular_layout(&shown, left);
    draw_layer_table(lab, page, left, &shown, NULL);
    if (right.width >= NARROWEST_PLOT - 1 && !sends_frames)
        panel_layering(lab, page, right);
    else if (right.width >= NARROWEST_PLOT - 1)
        draw_waterfall(result, waterfall, page, right);
    if (spread.height >= SHORTEST_PLOT && sends_frames)
        (result->coded.frame_errors > 0 ? draw_spread : draw_no_failures)(result, page, spread);
    else if (spread.height >= 2 && sends_frames && !has_key_row)
        page_sentences(page, (Rect){spread.x + 1, spread.y, spread.width - 1, spread.height},
                       INK_FAINT, tabular_key(&layout, KEY).text);
    table_free(&table);
}

const View DECODER_VIEW = {.name = "decoder",
                           .tab = "Decoder",
                           .help = "the errors of real codes, by layer and against SNR",
                           .draw = draw,
                           .main_plot = 1,
                           .example = "load coded",
                           .keys = TABLE_KEYS,
                           .fields = "code",
                           .tabulate = tabulate_layers};
