/* The three ways to know a fading channel: from pilots, from decoded layers too, or outright. */
#include "models/dsp/units.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "ui/views/views.h"

enum { MARK_STRIDE = 7, ROWS_FOR_TAPS = 22, ROWS_FOR_LEGEND = 13, WIDTH_FOR_MEANINGS = 74 };

static const struct {
    const char *name;
    Ink ink;
    SeriesKind kind;
    const char *meaning;
} TRAININGS[TRAINING_COUNT] = {
    [TRAINING_LAYERS] = {"layers", INK_1, SERIES_LINE, "also from decoded layers"},
    [TRAINING_PILOTS] = {"pilots", INK_2, SERIES_DOTTED, "estimates from pilots"},
    [TRAINING_GENIE] = {"genie", INK_3, SERIES_LINE, "is told the channel"}};

static void draw_rates(const Result *result, const TrainingComparison *comparison, Page *page,
                       Rect rect) {
    static const Training ORDER[] = {TRAINING_PILOTS, TRAINING_LAYERS, TRAINING_GENIE};
    const int decimals = number_rate_decimals(result->link->channel->capacity);
    for (int row = 0; row < TRAINING_COUNT; row++) {
        const Training training = ORDER[row];
        const double rate = comparison->totals[training].rate;
        const bool is_current = training == result->settings->training;
        const int y = rect.y + row;
        page_text(page, rect.x, y, TRAININGS[training].ink | STYLE_BOLD,
                  label("%c%s", is_current ? '>' : ' ', TRAININGS[training].name).text);
        const bool has_meaning = rect.width >= WIDTH_FOR_MEANINGS;
        if (has_meaning)
            page_text(page, rect.x + 9, y, INK_FAINT, TRAININGS[training].meaning);
        int x = page_text(page, rect.x + (has_meaning ? 35 : 11), y,
                          is_current ? STYLE_BOLD : INK_PLAIN, number_fixed(rate, decimals).text);
        if (!isnan(comparison->totals[training].ci95))
            x = page_text(
                page, x + 1, y, INK_PLAIN,
                label("+-%s", number_fixed(comparison->totals[training].ci95, decimals).text).text);
        page_hotspot(page, (Rect){rect.x, y, rect.width, 1},
                     label("training %s", TRAININGS[training].name).text);
        if (!isnan(rate))
            page_meter(page, (Rect){x + 2, y, rect.x + rect.width - x - 2, 1},
                       TRAININGS[training].ink, rate / result->link->channel->capacity,
                       (double)NAN);
    }
}

/* The truth and the chosen stage's two estimates. */
typedef struct {
    const FadingTrace *truth, *pilots, *layers;
} Traces;

static Traces traces_of(const Lab *lab, const TrainingComparison *comparison) {
    const size_t stage = lab->session->layer + 1;
    return (Traces){comparison->traces[TRAINING_LAYERS],
                    comparison->traces[TRAINING_PILOTS] + stage,
                    comparison->traces[TRAINING_LAYERS] + stage};
}

static void draw_gains(const Lab *lab, const TrainingComparison *comparison, Page *page,
                       Rect rect) {
    const Traces traces = traces_of(lab, comparison);
    const size_t stage = lab->session->layer + 1;
    const bool is_flat = comparison->window.taps == 0;
    Label unit = label("symbol");
    const double scale = is_flat ? 1.0 : panel_band_unit(lab->session->settings, &unit);
    double places[TRACE_SAMPLES];
    for (size_t i = 0; i < TRACE_SAMPLES; i++)
        places[i] = scale * (comparison->window.first + (double)i * comparison->window.step);
    Chart chart = {
        .title = label("%s, as stage %zu sees it", is_flat ? "Gain" : "One fade's response", stage),
        .short_title = label("%s at stage %zu", is_flat ? "Gain" : "Response", stage),
        .x = axis_between(places[0], places[TRACE_SAMPLES - 1], unit.text),
        .legend = LEGEND_RIGHT};
    chart_add_values(&chart, SERIES_LINE, INK_PLAIN, "true", TRACE_SAMPLES, places, 0.0,
                     traces.truth->gains);
    chart.y = axis_between(
        0.0, round_ceiling((rect.height < ROWS_FOR_LEGEND ? 1.05 : 1.3) * chart_peak(&chart)), "");
    chart_add_values(&chart, SERIES_DOTTED, INK_2, "pilots", TRACE_SAMPLES, places, 0.0,
                     traces.pilots->gains);
    /* As a line, a good estimate would hide the truth. */
    Series *marks = chart_add(&chart, SERIES_POINTS, INK_1, "layers", TRACE_SAMPLES);
    marks->marker = 'o';
    for (size_t i = MARK_STRIDE / 2; i < TRACE_SAMPLES; i += MARK_STRIDE) {
        marks->x[i] = places[i];
        marks->y[i] = traces.layers->gains[i];
    }
    plot_draw(page, rect, &chart);
}

/* Each estimate stands beside its tap, so that neither hides the other. Where the taps stand too
 * close for two estimates each, only that of the layers is shown. */
static void draw_taps(const Lab *lab, const TrainingComparison *comparison, Page *page, Rect rect) {
    const Traces traces = traces_of(lab, comparison);
    const size_t count = comparison->window.taps;
    const double first =
        (double)(session_result(lab->session)->link->leading_zeros + comparison->window.first_tap);
    const double beside = fmin(fmax(0.1, 1.5 * (double)count / rect.width), 0.35);
    Chart chart = {.title = label("The sizes of its taps"),
                   .x = axis_of_items(first, first + (double)count - 1.0, "delay (symbols)"),
                   .legend = LEGEND_RIGHT};
    chart_add_values(&chart, SERIES_STEMS, INK_PLAIN, "true", count, NULL, first,
                     traces.truth->taps)
        ->marker = '=';
    chart.y = axis_between(0.0, round_ceiling(1.3 * chart_peak(&chart)), "");
    if ((int)count * 4 < rect.width)
        chart_add_values(&chart, SERIES_POINTS, INK_2, "pilots", count, NULL, first - beside,
                         traces.pilots->taps)
            ->marker = 'x';
    chart_add_values(&chart, SERIES_POINTS, INK_1, "layers", count, NULL, first + beside,
                     traces.layers->taps)
        ->marker = 'o';
    plot_draw(page, rect, &chart);
}

static void draw_errors(const Lab *lab, const TrainingComparison *comparison, Page *page,
                        Rect rect) {
    const size_t layers = lab->session->settings->layers;
    Chart chart = {.title = label("Estimation error (dB)"),
                   .x = axis_of_items(1.0, (double)layers, "stage"),
                   .legend = LEGEND_LOW_LEFT};
    double lowest = 0.0;
    for (Training training = TRAINING_GENIE; training-- > 0;) {
        Series *series = chart_add_values(&chart, TRAININGS[training].kind, TRAININGS[training].ink,
                                          TRAININGS[training].name, layers, NULL, 1.0,
                                          comparison->errors[training]);
        for (size_t m = 0; m < layers; m++) {
            series->y[m] = to_db(series->y[m]);
            lowest = fmin(lowest, series->y[m]);
        }
    }
    chart.y = axis_between(10.0 * floor(lowest / 10.0),
                           fmin(10.0 * ceil(chart.series[0].y[0] / 10.0), 0.0), "");
    chart_add_point(&chart, '@', INK_PLAIN, "", (double)lab->session->layer + 1.0,
                    chart.series[1].y[lab->session->layer]);
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "layer", 1.0);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Result *result = lab_result(lab, page, body);
    const TrainingComparison *comparison = session_inspect(lab->session, &TRAINING_INSPECTOR);
    if (result == NULL || comparison == NULL)
        return;
    draw_rates(result, comparison, page, rect_take_top(&body, TRAINING_COUNT + (body.height > 20)));
    const Rect left = rect_take_left(&body, body.width * 11 / 20);
    const bool shows_taps = comparison->window.taps > 0 && left.height >= ROWS_FOR_TAPS;
    draw_gains(lab, comparison, page, shows_taps ? rect_row(left, 0, 2) : left);
    if (shows_taps)
        draw_taps(lab, comparison, page, rect_row(left, 1, 2));
    draw_errors(lab, comparison, page, body);
}

static void tabulate(Lab *lab, Table *table) {
    static const char *const COLUMNS[] = {"training", "simulated", "ci95", "stage",
                                          "estimation_error"};
    const TrainingComparison *comparison = session_inspect(lab->session, &TRAINING_INSPECTOR);
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
        table_add_column(table, COLUMNS[i], SHOW_GENERAL);
    for (size_t training = 0; comparison != NULL && training < TRAINING_COUNT; training++)
        for (size_t m = 0; m < lab->session->settings->layers; m++) {
            const Estimate total = comparison->totals[training];
            table_add_text(table, TRAININGS[training].name);
            table_add_numbers(
                table,
                (double[]){total.rate, total.ci95, (double)m + 1.0,
                           training == TRAINING_GENIE ? 0.0 : comparison->errors[training][m]},
                4);
        }
}

const View FADING_VIEW = {.name = "fading",
                          .tab = "Fading",
                          .help = "an unknown channel: pilots, decoded layers or a genie",
                          .draw = draw,
                          .follows_layer = true,
                          .main_plot = 1,
                          .example = "load fading",
                          .keys = LAYER_KEYS,
                          .fields = "fading coherence pilots training",
                          .tabulate = tabulate};
