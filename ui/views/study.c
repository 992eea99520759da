/* The view of the latest figure, sweep, solve or compare. */
#include "ui/views/views.h"

enum { NARROWEST_CHART = 56, SHORTEST_CHART = 11 };

/* clang-format off */
/* The first is left out unless the study has an answer to apply. */
static const Binding KEYS[] = {
    {PRESS_ENTER, true, "apply", "Enter", "apply"},
    {'t', true, "flip", "t", "table or plot"},
    {PRESS_DOWN, false, "scroll +1", "Up Down", "scroll the table"},
    {PRESS_UP, false, "scroll -1", NULL, NULL},
    {PRESS_PAGE_DOWN, false, "scroll +10", NULL, NULL},
    {PRESS_PAGE_UP, false, "scroll -10", NULL, NULL},
    {PRESS_LEFT, false, "focus snr", NULL, NULL},
    {PRESS_RIGHT, false, "focus layers", NULL, NULL},
    {PRESS_NONE, false, NULL, NULL, NULL}};
/* clang-format on */

static void draw_table(const Table *table, Page *page, Rect rect, size_t *first_row) {
    const size_t total = table_rows(table);
    const size_t room = (size_t)max_int(rect.height - 1, 2);
    const size_t rows = total <= room ? total : room - 1;
    const TableLayout layout = tabular_layout(table, rect);
    *first_row = *first_row + rows > total ? total - rows : *first_row;
    tabular_draw_header(&layout, page, rect.y);
    for (size_t row = 0; row < rows; row++)
        tabular_draw_row(&layout, page, rect.y + 1 + (int)row, *first_row + row, INK_PLAIN);
    if (rows < total)
        page_text(page, rect.x + 2, rect.y + 1 + (int)rows, INK_FAINT,
                  label("rows %zu-%zu of %zu", *first_row + 1, *first_row + rows, total).text);
}

/* The width that the table's first `count` columns take when they stand close together. */
static int width_of_columns(const Table *table, size_t count) {
    const TableLayout layout = tabular_layout(table, (Rect){0, 0, 10000, 1});
    int width = 1;
    for (size_t column = 0; column < count && column < table->column_count; column++)
        width += layout.widths[column] + 1;
    return width;
}

/* Returns their place at the right, and says under it how to see the other columns. */
static Rect place_key_columns(Page *page, Rect rect, int width, int table_height) {
    const Rect place = {rect.x + rect.width - width, rect.y, width, rect.height};
    if (place.height > table_height)
        page_text(page, place.x + 2, place.y + table_height, INK_FAINT,
                  "t shows the whole table, with its notes");
    return place;
}

bool study_draw(const Study *study, Page *page, Rect rect, bool is_flipped, size_t *first_row) {
    const Rect heading = rect_take_top(&rect, 1);
    const int headline_rows = page_paragraph(page, (Rect){rect.x, rect.y, rect.width, 2},
                                             STYLE_BOLD, study->headline.text, true);
    rect_take_top(&rect, headline_rows + (rect.height >= 20));
    const int progress_x = heading.x + heading.width - page_text_width(page, study->progress.text);
    page_label(page, heading.x, heading.y, progress_x - heading.x - 1, INK_1 | STYLE_BOLD,
               study->title.text);
    page_text(page, progress_x, heading.y, INK_2, study->progress.text);

    Rect note = {rect.x + 1, 0, rect.width - 1, is_flipped ? rect.height - 4 : rect.height / 2};
    note.height =
        max_int(page_paragraph(page, note, INK_PLAIN, text_string(&study->conclusion), false),
                study->progress.text[0] != '\0' && study->prefers_table);
    rect.height -= note.height;
    note.y = rect.y + rect.height;
    page_sentences(page, note, study->answer != NULL ? STYLE_BOLD : INK_PLAIN,
                   text_string(&study->conclusion));

    const unsigned kind =
        page->plot_options != NULL && study_chart(study, page->plot_options->kind) != NULL
            ? page->plot_options->kind
            : MEASURE_RATE;
    const bool is_examined =
        page->plot_options != NULL &&
        (kind != MEASURE_RATE || page->plot_options->zoom > 0 || page->plot_options->has_cursor);
    const Table *table = study_shown_table(study);
    const int table_width = tabular_width(table);
    const int table_height = (int)table_rows(table) + 2;
    Rect chart_rect = rect;
    Rect table_rect = rect;
    const bool has_key_columns = study->key_columns > 0 && table_rows(table) > 0;
    const int key_width = width_of_columns(table, study->key_columns);
    bool shows_both = true;
    if (study->chart.series_count == 0) {
        chart_rect.width = 0;
    } else if (has_key_columns && rect.height - table_height >= SHORTEST_CHART + 8) {
        chart_rect = rect_take_top(&table_rect, rect.height - table_height);
    } else if (rect.width - table_width >= NARROWEST_CHART) {
        chart_rect.width -= table_width + 1;
        table_rect = (Rect){rect.x + rect.width - table_width, rect.y, table_width, rect.height};
    } else if (has_key_columns && rect.width - key_width >= NARROWEST_CHART) {
        shows_both = !is_flipped;
        chart_rect.width = is_flipped ? 0 : rect.width - key_width - 1;
        table_rect = is_flipped ? rect : place_key_columns(page, rect, key_width, table_height);
    } else if (rect.height - table_height >=
               SHORTEST_CHART + (is_flipped || table_rows(table) > 8 ? 8 : 0)) {
        table_rect = rect_take_top(&chart_rect, table_height);
    } else {
        shows_both = false;
        ((study->prefers_table && !is_examined) != is_flipped ? &chart_rect : &table_rect)->width =
            0;
    }
    if (table_rect.width > 0)
        draw_table(table, page, table_rect, first_row);
    if (chart_rect.width > 0) {
        Chart chart = chart_copy(study_chart(study, kind));
        plot_draw(page, chart_rect, &chart);
    }
    return shows_both;
}

static void draw_choices(const Session *session, Page *page, Rect body) {
    page_text(page, body.x + 1, body.y, STYLE_BOLD, "Nothing has been asked yet. At the prompt:");
    int y = body.y + 1;
    for (const Command *const *row = session->commands; *row != NULL; row++) {
        const Command *study = *row;
        if (!command_is_study(study))
            continue;
        y++;
        page_label(page, body.x + 1, y, 29, INK_1 | STYLE_BOLD,
                   label("%s %s", study->name, study->usage).text);
        page_label(page, body.x + 31, y, body.width - 31, INK_PLAIN, study->help);
        page_hotspot(page, (Rect){body.x, y, body.width, 1}, label("prompt %s", study->name).text);
    }
}

static void draw(Lab *lab, Page *page, Rect body) {
    Problem problem;
    const Study *study = study_current(lab->session, &problem);
    const Status status = lab->session->study.state.status;
    lab->body_keys = study != NULL && study->answer != NULL ? KEYS : KEYS + 1;
    if (lab->session->study_line == NULL) {
        draw_choices(lab->session, page, body);
    } else if (study == NULL) {
        page_paragraph(page, (Rect){body.x + 1, body.y, body.width - 2, body.height}, INK_FAINT,
                       problem.text[0] != '\0' ? problem.text
                       : status != STATUS_OK   ? status_text(status)
                                               : "computing...",
                       true);
    } else {
        Study shown = *study;
        if (lab->lesson != NULL) { /* its caption says what matters */
            shown.conclusion = (Text){0};
            shown.headline = label("%s", "");
            shown.prefers_table = false;
        }
        if (status != STATUS_OK)
            shown.progress = label("%s", task_ending_text(status));
        study_draw(&shown, page, body, lab->is_flipped, &lab->first_row);
    }
}

const View STUDY_VIEW = {.name = "study",
                         .tab = "Study",
                         .help = "the latest figure, sweep, solve or compare",
                         .draw = draw,
                         .shows_study = true,
                         .main_plot = 1,
                         .keys = KEYS};
