/* Capacity as the area under q(S), and the layers as steps beneath it. */
#include "models/dsp/units.h"
#include "src/report/plot_options.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "ui/views/views.h"

/* The part of the gap that the screen charges to the equaliser. No equaliser could take a layer
 * past its one bit, whatever Gaussian layers would gain. */
static double equaliser_loss(const Result *result) {
    return fmin(result_split_gap(result).linear_equalisation,
                result->link->channel->dimensions * (double)result->layers - result->exact);
}

/* Takes its rows off the top of *body. */
static void draw_account(Page *page, Rect *body, const Result *result) {
    const double capacity = result->link->shaped->capacity;
    const double linear = equaliser_loss(result);
    const struct {
        const char *name;
        double bits;
        Style style;
    } terms[] = {{body->width < 98 ? "area" : "area under the curve", capacity, INK_2 | STYLE_BOLD},
                 {"- linear equalisation", linear, INK_PLAIN},
                 {"- binary inputs", capacity - linear - result->exact, INK_PLAIN},
                 {"= steps", result->exact, INK_1 | STYLE_BOLD}};
    int y = rect_take_top(body, 1).y;
    int x = body->x;
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        const Label term = label("%s %s", terms[i].name,
                                 number_fixed(terms[i].bits, number_rate_decimals(capacity)).text);
        if (x + page_text_width(page, term.text) > body->x + body->width) {
            y = rect_take_top(body, 1).y;
            x = body->x;
        }
        x = page_text(page, x, y, terms[i].style, term.text) + 1;
    }
    page_label(page, x, y, body->x + body->width - x, INK_1 | STYLE_BOLD, "bit");
}

static Label explanation(const Result *result, bool crosses_curve) {
    const double linear = result_split_gap(result).linear_equalisation;
    if (equaliser_loss(result) < linear)
        return label(
            "A binary layer carries at most one bit, so add layers. "
            "A better equaliser would add little here, though Gaussian layers would gain %s bit.",
            number_fixed(linear, number_rate_decimals(result->link->shaped->capacity)).text);
    return label("The area under the curve is capacity%s; a step's area is its layer's rate. "
                 "Decoding starts on the right. %s",
                 result->settings->shaping != SHAPING_OFF ? " as shaped" : "",
                 crosses_curve ? "A step may cross the curve, but the total cannot pass it."
                               : "Narrower steps leave a smaller gap.");
}

/* Returns whether a step stands visibly above the curve at either of its ends. */
static bool add_steps(Chart *chart, const Result *result) {
    const double noise = chart->x.log_offset;
    Series *steps = chart_add(chart, SERIES_STAIRS, INK_1, "layers", 2 * result->layers);
    series_set_alias(steps, "step")->role = ROLE_PICTURE;
    bool crosses_curve = false;
    double low = 0.0;
    for (size_t i = 0; i < steps->count; i++) {
        const size_t m = result->layers - 1 - i / 2;
        const double power = result->link->powers[m];
        steps->y[i] = staircase_flat_height(result->analysis[m].exact,
                                            result->link->channel->dimensions, low, power, noise);
        low += i % 2 == 1 ? power : 0.0;
        steps->x[i] = low;
        const double gain = gain_curve_at(result->link->shaped->infinite_length, low);
        crosses_curve |= steps->y[i] > gain * (low + noise) + 0.02;
    }
    return crosses_curve;
}

static void add_curve(Chart *chart, const Result *result, SeriesKind kind, const char *name) {
    Series *curve = chart_add(chart, kind, INK_2, name, GAIN_POINTS);
    curve->role = ROLE_PICTURE;
    curve->ascii = kind == SERIES_LINE ? '*' : '\0';
    for (size_t i = 0; i < GAIN_POINTS; i++) {
        curve->x[i] = axis_value(&chart->x, (double)i / (GAIN_POINTS - 1));
        curve->y[i] = gain_curve_at(result->link->shaped->infinite_length, curve->x[i]) *
                      (curve->x[i] + chart->x.log_offset);
    }
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Result *result = lab_result(lab, page, body);
    const Staircase *staircase = session_inspect(lab->session, &STAIRCASE_INSPECTOR);
    if (result == NULL || staircase == NULL)
        return;
    Chart chart = {.title =
                       label("SINR of a weak layer, as a share of what it would be without ISI"),
                   .short_title = label("A weak layer's SINR (1 without ISI)"),
                   .x = axis_between(0.0, 1.0, "undecoded power S"),
                   .y = axis_between(0.0, 1.0, ""),
                   .legend = LEGEND_RIGHT};
    chart.x.log_offset = 1.0 / staircase->gains[0];
    chart.x.note = "on a scale of log(S + noise)";
    /* The cursor reads the gain and the steps in the units of q as well. */
    chart_add_values(&chart, SERIES_LINE, INK_2, "q(S)", GAIN_POINTS, staircase->powers, 0.0,
                     staircase->gains)
        ->role = ROLE_DATA;
    chart_add_values(&chart, SERIES_STEPS, INK_1, "layers", staircase->count, staircase->edges, 0.0,
                     staircase->heights)
        ->role = ROLE_DATA;
    add_curve(&chart, result, SERIES_GAP, "gap");
    const bool crosses_curve = add_steps(&chart, result);
    add_curve(&chart, result, SERIES_LINE, "");
    series_set_alias(&chart.series[chart.series_count - 1], "curve");
    const double tallest = chart_fit(&chart).high;
    chart.y.high = tallest > 1.01 ? round_ceiling(tallest) : 1.0;
    chart.y.is_capped = true;

    draw_account(page, &body, result);
    const int note_rows = body.height < 14 ? 0 : body.height < 18 ? 1 : 2;
    body.height -= note_rows;
    if (note_rows > 0)
        page_sentences(page, (Rect){body.x, body.y + body.height, body.width, note_rows}, INK_FAINT,
                       explanation(result, crosses_curve).text);
    plot_draw(page, body, &chart);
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
