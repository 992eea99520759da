/* The eye diagram of what arrives, and of what the equaliser makes of it. */
#include "models/dsp/units.h"
#include "src/settings/value.h"
#include "src/studies/inspect.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "ui/views/views.h"

static double time_at(size_t column) {
    return (double)column / EYE_PHASES - 1.0;
}

static double amplitude_at(const Eye *eye, size_t row) {
    return eye->reach * (2.0 * (double)row / (EYE_ROWS - 1) - 1.0);
}

static void draw_eye(Lab *lab, Page *page, Rect rect, const char *name, Label title,
                     const Eye *eye) {
    const double top = lab_hold_axis(lab, name, eye->reach);
    Chart chart = {.title = title,
                   .x = axis_between(-1.0, 1.0, "time (symbols)"),
                   .y = axis_between(-top, top, "")};
    Series *shades =
        chart_add(&chart, SERIES_DENSITY, *name == 'b' ? INK_2 : INK_1, "", EYE_ROWS * EYE_COLUMNS);
    series_set_alias(shades, "mean size")->columns = EYE_COLUMNS;
    shades->weights = duplicate(eye->counts, shades->count, sizeof(float));
    for (size_t i = 0; i < shades->count; i++) {
        shades->x[i] = time_at(i % EYE_COLUMNS);
        shades->y[i] = amplitude_at(eye, i / EYE_COLUMNS);
    }
    plot_draw(page, rect, &chart);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Settings *settings = lab->session->settings;
    const EyeDiagrams *eyes = session_inspect(lab->session, inspect_eyes);
    if (lab_result(lab, page, body) == NULL || eyes == NULL)
        return;
    const bool is_stage = settings->equaliser == EQUALISER_STAGE;
    const Label name = is_stage ? label("stage %zu", lab->session->layer + 1)
                                : value_label(settings, setting_named("equaliser"));
    const Rect line = rect_take_top(&body, body.height > 20 ? 2 : 1);
    const int x = page_text(page, line.x, line.y, INK_1 | STYLE_BOLD,
                            label("%s, %u levels", name.text, 1U << eyes->bits).text);
    page_label(page, x + 2, line.y, line.x + line.width - x - 2, INK_PLAIN,
               label("SINR %s dB, %.1f %% of decisions wrong%s",
                     eyes->sinr > 0.0 ? number_fixed(to_db(eyes->sinr), 1).text : "-",
                     100.0 * eyes->ser, is_stage ? " ([ and ] choose it)" : "")
                   .text);
    draw_eye(lab, page, rect_column(body, 0, 2), "before", label("As received"), &eyes->before);
    draw_eye(lab, page, rect_column(body, 1, 2), "after", label("After %s", name.text),
             &eyes->after);
}

static void tabulate(Lab *lab, Table *table) {
    const EyeDiagrams *eyes = session_inspect(lab->session, inspect_eyes);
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
                       .help = "the eye diagram before and after an equaliser",
                       .draw = draw,
                       .follows_layer = true,
                       .main_plot = 2,
                       .fields = "order equaliser",
                       .tabulate = tabulate};
