/* The eye diagram of what arrives, and of what the equaliser makes of it. */
#include "models/dsp/units.h"
#include "src/settings/value.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "ui/views/views.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

static double time_at(size_t column) {
    return (double)column / EYE_PHASES - 1.0;
}

static double amplitude_at(const Eye *eye, size_t row) {
    return eye->reach * (2.0 * (double)row / (EYE_ROWS - 1) - 1.0);
}

/* The cursor reads the histogram, which holds every symbol. */
static void add_histogram(Chart *chart, const Eye *eye, Ink ink) {
    Series *histogram = chart_add(chart, SERIES_DENSITY, ink, "", EYE_ROWS * EYE_COLUMNS);
    series_set_alias(histogram, "mean size")->columns = EYE_COLUMNS;
    histogram->role = ROLE_DATA;
    histogram->weights = duplicate(eye->counts, histogram->count, sizeof(float));
    for (size_t i = 0; i < histogram->count; i++) {
        histogram->x[i] = time_at(i % EYE_COLUMNS);
        histogram->y[i] = amplitude_at(eye, i / EYE_COLUMNS);
    }
}

static void add_traces(Chart *chart, const Eye *eye, Ink ink) {
    Series *traces = chart_add(chart, SERIES_TRACES, ink, "", eye->trace_count * TRACE_POINTS);
    traces->columns = TRACE_POINTS;
    traces->role = ROLE_PICTURE;
    for (size_t i = 0; i < traces->count; i++) {
        traces->x[i] = time_at(2 * (i % TRACE_POINTS));
        traces->y[i] = (double)eye->traces[i / TRACE_POINTS][i % TRACE_POINTS];
    }
}

/* The amplitude that all but the rarest swings stay within. */
static double usual_peak(const Series *traces) {
    static const double SHARE_WITHIN = 0.99;
    if (traces->count == 0)
        return 1.0;
    double *sizes = allocate(traces->count, sizeof *sizes);
    for (size_t i = 0; i < traces->count; i++)
        sizes[i] = fabs(traces->y[i]);
    const double peak =
        gsl_stats_select(sizes, 1, traces->count, (size_t)(SHARE_WITHIN * (double)traces->count));
    free(sizes);
    return peak;
}

/* An upright line across the opening, with a bar at each end. */
static void mark_opening(Chart *chart, double low, double high) {
    static const double BAR = 0.06;
    const double x[][2] = {{0.0, 0.0}, {-BAR, BAR}, {-BAR, BAR}};
    const double y[][2] = {{low, high}, {low, low}, {high, high}};
    for (size_t i = 0; i < COUNT_OF(x); i++) {
        Series *line = chart_add_values(chart, SERIES_LINE, INK_3, "", 2, x[i], 0.0, y[i]);
        line->role = ROLE_PICTURE;
        line->ascii = i == 0 ? '|' : '+';
    }
}

/* An eye with a lower error rate than this still looks open. */
static const double RARE_ERRORS = 0.01;

typedef enum { OPENING_CLEAR, OPENING_CROSSED, OPENING_NONE, OPENING_UNKNOWN } Opening;

static Opening opening_of(bool is_open, double ser) {
    return is_open ? OPENING_CLEAR : ser < RARE_ERRORS ? OPENING_CROSSED : OPENING_NONE;
}

static void draw_eye(Lab *lab, Page *page, Rect rect, const char *name, Label title, const Eye *eye,
                     Opening opening) {
    const Ink ink = *name == 'b' ? INK_2 : INK_1;
    const double low = eye_lower_edge(eye);
    const double high = eye_upper_edge(eye);
    const Label verdicts[] = {[OPENING_CLEAR] = label(", opening %.3g", high - low),
                              [OPENING_CROSSED] = label(", nearly open"),
                              [OPENING_NONE] = label(", closed"),
                              [OPENING_UNKNOWN] = label(", all layers together")};
    Chart chart = {.title = label("%s%s", title.text, verdicts[opening].text),
                   .x = axis_between(-1.0, 1.0, "time (symbols)")};
    chart.x.note = "decision at 0";
    add_traces(&chart, eye, ink);
    chart.series->is_shaded = opening == OPENING_CLEAR || opening == OPENING_CROSSED;
    chart.y = axis_centred(lab_hold_axis(lab, name, usual_peak(chart.series)));
    add_histogram(&chart, eye, ink);
    if (opening == OPENING_CLEAR)
        mark_opening(&chart, low, high);
    chart_add(&chart, SERIES_RULE, INK_FAINT, "", 1)->x[0] = 0.0;
    plot_draw(page, rect, &chart);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Settings *settings = lab->session->settings;
    const EyeDiagrams *eyes = session_inspect(lab->session, &EYES_INSPECTOR);
    if (lab_result(lab, page, body) == NULL || eyes == NULL)
        return;
    const bool is_stage = settings->equaliser == EQUALISER_STAGE;
    static const char *const NAMES[] = {"Zero forcing", "MMSE filter", "Decision feedback"};
    const Label name = is_stage ? label("stage %zu", lab->session->layer + 1)
                                : value_label(settings, setting_named("equaliser"));
    const Rect line = rect_take_top(&body, body.height > 20 ? 2 : 1);
    const int x = page_text(
        page, line.x, line.y, INK_1 | STYLE_BOLD,
        is_stage ? label("Stage %zu", lab->session->layer + 1).text
                 : label("%s, %u levels", NAMES[settings->equaliser], 1U << eyes->bits).text);
    page_label(
        page, x + 2, line.y, line.x + line.width - x - 2, INK_PLAIN,
        label(
            "SINR %s dB, %s wrong%s",
            eyes->sinr > 0.0 ? number_fixed(to_db(eyes->sinr), 1).text : "-",
            eyes->ser == 0.0
                ? "no decision"
                : label("%.*f %% of decisions", eyes->ser < 0.001 ? 2 : 1, 100.0 * eyes->ser).text,
            is_stage ? " ([ and ] choose the stage)" : "")
            .text);
    const Opening before = is_stage && session_result(lab->session)->layers > 1
                               ? OPENING_UNKNOWN
                               : opening_of(eyes->is_open_before, eyes->ser_before);
    const Opening after = opening_of(eyes->ser == 0.0, eyes->ser);
    draw_eye(lab, page, rect_column(body, 0, 2), "before", label("As received"), &eyes->before,
             before);
    draw_eye(lab, page, rect_column(body, 1, 2), "after", label("After %s", name.text),
             &eyes->after, after);
}

static void tabulate(Lab *lab, Table *table) {
    const EyeDiagrams *eyes = session_inspect(lab->session, &EYES_INSPECTOR);
    table_add_columns(table, "signal time amplitude count", SHOW_GENERAL);
    for (size_t i = 0; eyes != NULL && i < 2 * EYE_ROWS * EYE_COLUMNS; i++) {
        const Eye *eye = i < EYE_ROWS * EYE_COLUMNS ? &eyes->before : &eyes->after;
        const size_t row = i / EYE_COLUMNS % EYE_ROWS;
        if (eye->counts[row][i % EYE_COLUMNS] == 0.0F)
            continue;
        table_add_text(table, eye == &eyes->before ? "before" : "after");
        table_add_numbers(table,
                          (double[]){time_at(i % EYE_COLUMNS), amplitude_at(eye, row),
                                     (double)eye->counts[row][i % EYE_COLUMNS]},
                          3);
    }
}

const View EYE_VIEW = {.name = "eye",
                       .tab = "Eye",
                       .help = "the eye diagram, before and after an equaliser",
                       .draw = draw,
                       .follows_layer = true,
                       .main_plot = 2,
                       .fields = "order equaliser",
                       .tabulate = tabulate};
