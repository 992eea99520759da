/* Capacity as the area under q(S), and the layers as steps beneath it. */
#include "models/dsp/units.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "ui/views/views.h"

enum { PANEL_WIDTH = 29 };

/* At a high SNR q(0) is thousands of times q(1), and the steps would vanish under it. */
static const double TALLEST_RATIO = 5.0;

static void draw_account(Page *page, Rect rect, const Result *result) {
    const double capacity = result->link->shaped->capacity;
    const GapSplit gap = result_split_gap(result);
    /* No equaliser could take a layer past its one bit, whatever Gaussian layers would gain. */
    const double room = result->link->channel->dimensions * (double)result->layers - result->exact;
    const double linear = fmin(gap.linear_equalisation, room);
    const int decimals = number_rate_decimals(capacity);
    const struct {
        const char *name;
        double bits;
        Style style;
    } lines[] = {{"area under the curve", capacity, INK_2 | STYLE_BOLD},
                 {"- linear equalisation", linear, INK_PLAIN},
                 {"- binary inputs", capacity - linear - result->exact, INK_PLAIN},
                 {"= area of the steps", result->exact, INK_1 | STYLE_BOLD}};
    page_text(page, rect.x, rect_take_top(&rect, 2).y, STYLE_BOLD, "Where the gap goes (bit/use)");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const Label bits = number_fixed(lines[i].bits, decimals);
        const int y = rect_take_top(&rect, 1).y;
        page_text(page, rect.x, y, lines[i].style, lines[i].name);
        page_text(page, rect.x + rect.width - page_text_width(page, bits.text) - 1, y,
                  lines[i].style, label(" %s", bits.text).text);
    }
    rect_take_top(&rect, 1);
    const Label note =
        linear < gap.linear_equalisation
            ? label("A binary layer holds one bit, so a better equaliser could add no more. "
                    "Gaussian layers would lose %s to this one. Add layers.",
                    number_fixed(gap.linear_equalisation, decimals).text)
            : label("The area is the capacity%s. Each step is a layer, as wide as its power and as "
                    "large as its rate; layer 1 is on the right. Equalisation is counted as if the "
                    "layers were Gaussian.",
                    result->settings->shaping != SHAPING_OFF ? " as shaped" : "");
    page_sentences(page, rect, INK_FAINT, note.text);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Result *result = lab_result(lab, page, body);
    const Staircase *staircase = session_inspect(lab->session, inspect_staircase);
    if (result == NULL || staircase == NULL)
        return;
    const int panel = body.width >= 100 ? PANEL_WIDTH + 4 : PANEL_WIDTH;
    const double top = lab_hold_axis(
        lab, "gain", fmin(staircase->gains[0], TALLEST_RATIO * staircase->gains[GAIN_POINTS - 1]));
    Chart chart = {.title = staircase->gains[0] > 1.001 * top
                                ? label("Gain q(S), cut off: q(0) = %.4g", staircase->gains[0])
                                : label("Gain q(S)"),
                   .short_title = label("Gain q(S), cut off"),
                   .x = axis_between(0.0, 1.0, "undecoded power S"),
                   .y = axis_between(0.0, top, ""),
                   .legend = LEGEND_RIGHT};
    /* The steps go on top, so the shade shows just where there is a gap. */
    chart_add_values(&chart, SERIES_LINE, INK_2, "q(S)", GAIN_POINTS, staircase->powers, 0.0,
                     staircase->gains);
    chart_add_values(&chart, SERIES_AREA, INK_2, "gap", GAIN_POINTS, staircase->powers, 0.0,
                     staircase->gains)
        ->ascii = '/';
    chart.series[1].role = ROLE_PICTURE;
    chart_add_values(&chart, SERIES_STEPS, INK_1, "layers", staircase->count, staircase->edges, 0.0,
                     staircase->heights);
    plot_draw(page, (Rect){body.x, body.y, body.width - panel - 2, body.height}, &chart);
    draw_account(page, (Rect){body.x + body.width - panel, body.y, panel, body.height}, result);
}

static void tabulate(Lab *lab, Table *table) {
    static const char *const COLUMNS[] = {
        "layer", "power",          "undecoded_power",         "q",
        "exact", "gaussian_input", "gap_linear_equalisation", "gap_binary_inputs"};
    const Result *result = session_result(lab->session);
    const GapSplit gap = result_split_gap(result);
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
        table_add_column(table, COLUMNS[i], SHOW_GENERAL);
    for (size_t m = 0; m < result->layers; m++) {
        const LayerAnalysis *layer = &result->analysis[m];
        const double ideal = result->link->channel->dimensions * shannon_rate(layer->sinr);
        table_add_numbers(table,
                          (double[]){(double)m + 1.0, result->link->powers[m],
                                     layer->undecoded_power, layer->gain, layer->exact, ideal,
                                     (double)NAN, ideal - layer->exact},
                          8);
    }
    table_add_text(table, "total");
    table_add_numbers(table,
                      (double[]){1.0, (double)NAN, (double)NAN, result->exact, gap.gaussian_layers,
                                 gap.linear_equalisation, gap.binary_inputs},
                      7);
}

const View STAIRCASE_VIEW = {.name = "staircase",
                             .tab = "Staircase",
                             .help = "capacity as an area, with the layers as steps",
                             .draw = draw,
                             .shows_one_pass = true,
                             .main_plot = 1,
                             .tabulate = tabulate};
