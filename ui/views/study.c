/* The view of the latest figure, sweep, solve or compare. */
#include "ui/views/views.h"

enum { NARROWEST_CHART = 56, SHORTEST_CHART = 11, SHORTEST_DETAIL = 9, ROOMY_CHART = 19 };

/* More curves than this cannot be told apart in the shortest chart. */
enum { MOST_SERIES_WHEN_FLAT = 8 };

/* clang-format off */
/* The first is left out unless the study has an answer to apply. */
static const Binding KEYS[] = {
    {PRESS_ENTER, true, "apply", "Enter", "apply"},
    {'t', true, "flip", "t", "table or plot"},
    {PRESS_DOWN, true, "scroll +1", "Up Down", "scroll"},
    {PRESS_UP, false, "scroll -1", NULL, NULL},
    {PRESS_PAGE_DOWN, false, "scroll +10", NULL, NULL},
    {PRESS_PAGE_UP, false, "scroll -10", NULL, NULL},
    {PRESS_LEFT, false, "focus snr", NULL, NULL},
    {PRESS_RIGHT, false, "focus layers", NULL, NULL},
    {PRESS_NONE, false, NULL, NULL, NULL}};
/* clang-format on */

/* Returns whether it had to leave rows out. */
static bool draw_table(const TableLayout *layout, Page *page, Rect rect, size_t *first_row) {
    const size_t total = table_rows(layout->table);
    const size_t room = (size_t)max_int(rect.height - 1, 2);
    const size_t rows = total <= room ? total : room - 1;
    *first_row = *first_row + rows > total ? total - rows : *first_row;
    tabular_draw_header(layout, page, rect.y);
    for (size_t row = 0; row < rows; row++)
        tabular_draw_row(layout, page, rect.y + 1 + (int)row, *first_row + row, INK_PLAIN);
    if (rows < total)
        page_text(page, rect.x + 2, rect.y + 1 + (int)rows, INK_FAINT,
                  label("rows %zu-%zu of %zu", *first_row + 1, *first_row + rows, total).text);
    return rows < total;
}

/* Takes the rows of the title and the headline off the top of *rect. Where rows are few, the
 * headline of a finished study stands for the title. */
static void draw_heading(const Study *study, Page *page, Rect *rect) {
    if (study->title.text[0] == '\0')
        return;
    const bool is_roomy = rect->height > ROOMY_CHART;
    const bool has_title =
        is_roomy || study->headline.text[0] == '\0' || study->progress.text[0] != '\0';
    if (has_title) {
        const Rect line = rect_take_top(rect, 1);
        const int progress_x = line.x + line.width - page_text_width(page, study->progress.text);
        page_label(page, line.x, line.y, progress_x - line.x - 1, INK_1 | STYLE_BOLD,
                   study->title.text);
        page_text(page, progress_x, line.y, INK_2, study->progress.text);
    }
    if (is_roomy || !has_title)
        rect_take_top(rect,
                      is_roomy + page_paragraph(page, (Rect){rect->x, rect->y, rect->width, 2},
                                                STYLE_BOLD, study->headline.text, true));
}

/* ---- The notes: the conclusion, and the key to the table ---- */

static int rows_of(Page *page, int width, const char *text) {
    return *text == '\0'
               ? 0
               : page_paragraph(page, (Rect){0, 0, width - 1, 100}, INK_PLAIN, text, false);
}

static int all_note_rows(const Study *study, Page *page, int width, bool has_table) {
    return rows_of(page, width, text_string(&study->conclusion)) +
           (has_table ? rows_of(page, width, study->table_key.text) : 0);
}

static Label needed_notes(const Study *study) {
    return study->remarks.length > 0 ? label("Note: %s.", text_string(&study->remarks))
                                     : label("%s", "");
}

/* Under a headline only the remarks must be seen; without one, the conclusion is the answer. */
static int fewest_note_rows(const Study *study, Page *page, Rect rect) {
    return min_int(rows_of(page, rect.width,
                           study->headline.text[0] != '\0' ? needed_notes(study).text
                                                           : text_string(&study->conclusion)),
                   rect.height / 2);
}

/* Returns the row after the last that it used. */
static int draw_notes(const Study *study, Page *page, Rect rect, const char *key) {
    const bool is_cut = all_note_rows(study, page, rect.width, false) > rect.height;
    rect = (Rect){rect.x + 1, rect.y, rect.width - 1, rect.height};
    if (rect.height > 0 && is_cut && study->headline.text[0] != '\0' && study->remarks.length > 0)
        return rect.y + page_sentences(page, rect, INK_PLAIN, needed_notes(study).text);
    if (rect.height > 0 && study->conclusion.length > 0)
        rect_take_top(&rect,
                      page_sentences(page, rect, study->answer != NULL ? STYLE_BOLD : INK_PLAIN,
                                     text_string(&study->conclusion)));
    if (*key != '\0' && rect.height > 0 && !is_cut)
        rect_take_top(&rect, page_sentences(page, rect, INK_FAINT, key));
    return rect.y;
}

/* ---- The layout ---- */

/* A part that is not shown has a width of 0. */
typedef struct {
    Rect chart, table, notes;
    bool can_flip;
    bool has_key_columns_only;
} StudyLayout;

/* The notes go at the foot, in the rows that `wanted` leaves them, or the fewest that they need. */
static Rect take_notes(const Study *study, Page *page, Rect *rect, int wanted, bool has_table) {
    const int rows =
        max_int(min_int(all_note_rows(study, page, rect->width, has_table), rect->height - wanted),
                fewest_note_rows(study, page, *rect));
    rect->height -= rows;
    return (Rect){rect->x, rect->y + rect->height, rect->width, rows};
}

static StudyLayout side_by_side(const Study *study, Page *page, Rect rect, int width, int height) {
    StudyLayout layout = {.notes = {rect.x + rect.width - width + 1, rect.y + height, width - 1,
                                    rect.height - height}};
    if (all_note_rows(study, page, width - 1, true) > layout.notes.height)
        layout.notes = take_notes(study, page, &rect, ROOMY_CHART, true);
    layout.chart = (Rect){rect.x, rect.y, rect.width - width - 1, rect.height};
    layout.table = (Rect){rect.x + rect.width - width, rect.y, width, rect.height};
    return layout;
}

static StudyLayout stacked(const Study *study, Page *page, Rect rect, int table_height) {
    StudyLayout layout = {.notes =
                              take_notes(study, page, &rect, table_height + SHORTEST_CHART, true)};
    const bool chart_leads = table_rows(study_shown_table(study)) > 1;
    /* The table's height counts an empty row, which goes between the two if it can be spared. */
    const Rect top = rect_take_top(
        &rect, chart_leads ? max_int(rect.height - table_height, SHORTEST_CHART) : table_height);
    if (chart_leads && rect.height >= table_height)
        rect_take_top(&rect, 1);
    layout.chart = chart_leads ? top : rect;
    layout.table = chart_leads ? rect : top;
    return layout;
}

/* The notes follow a table at once. */
static StudyLayout alone(const Study *study, Page *page, Rect rect, bool is_table,
                         int table_height) {
    StudyLayout layout = {.notes = take_notes(study, page, &rect,
                                              is_table ? table_height - 1 : SHORTEST_CHART + 3,
                                              is_table),
                          .can_flip = study->chart.series_count > 0};
    *(is_table ? &layout.table : &layout.chart) = rect;
    if (is_table)
        layout.notes.y = min_int(layout.notes.y, rect.y + table_height);
    return layout;
}

static StudyLayout lay_out(const Study *study, Page *page, Rect rect, bool wants_table,
                           StudyChoice choice) {
    const bool is_flipped = choice.is_flipped;
    const Table *table = study_shown_table(study);
    const int width = tabular_width(table);
    const int height = (int)table_rows(table) + 2;
    const bool has_key_columns = study->key_columns != NULL;
    const Table keys = tabular_select(table, has_key_columns ? study->key_columns : "");
    const int key_width = tabular_width(&keys);
    const int rows_left = rect.height - height - fewest_note_rows(study, page, rect);
    if (study->chart.series_count == 0 || table->column_count == 0)
        return alone(study, page, rect, study->chart.series_count == 0, height);
    if (choice.shows_one)
        return alone(study, page, rect, wants_table != is_flipped, height);
    if ((rows_left >= ROOMY_CHART + 2 * has_key_columns && 3 * width > rect.width) ||
        (rows_left >= SHORTEST_CHART && height <= 4))
        return stacked(study, page, rect, height);
    if (rect.width - width >= NARROWEST_CHART)
        return side_by_side(study, page, rect, width, height);
    if (has_key_columns && rect.width - key_width >= NARROWEST_CHART) {
        StudyLayout layout = is_flipped ? alone(study, page, rect, true, height)
                                        : side_by_side(study, page, rect, key_width, height);
        layout.can_flip = true;
        layout.has_key_columns_only = !is_flipped;
        return layout;
    }
    /* A table of several rows can give up the empty row that its height counts. */
    if (rows_left + (table_rows(table) > 1) >= SHORTEST_CHART && height <= 10 && !is_flipped &&
        study->chart.series_count <= MOST_SERIES_WHEN_FLAT)
        return stacked(study, page, rect, height);
    return alone(study, page, rect, wants_table != is_flipped, height);
}

/* A second plot goes into the room that is left under a table and its notes, if there is enough. */
static void draw_second_plot(const Study *study, unsigned kind, Page *page, Rect rect,
                             bool is_only_plot) {
    const Chart *second = study_chart(study, kind) == &study->costs ? &study->chart
                          : study->costs.series_count > 0           ? &study->costs
                                                                    : &study->detail;
    const bool shows_gap = second->series_count == 0 && chart_has_measures(&study->chart);
    const bool is_detail = second == &study->detail && !shows_gap;
    if ((second->series_count == 0 && !shows_gap) ||
        rect.height < (is_detail ? SHORTEST_DETAIL : SHORTEST_CHART))
        return;
    Chart chart = chart_copy(shows_gap ? &study->chart : second);
    if (shows_gap && !is_only_plot && kind != MEASURE_GAP)
        chart_set_measure(&chart, MEASURE_GAP);
    chart.ignores_plot_options = !is_only_plot;
    plot_draw(page, rect, &chart);
}

StudyKeys study_draw(const Study *study, Page *page, Rect rect, StudyChoice choice,
                     size_t *first_row) {
    const PlotOptions *options = page->plot_options;
    const unsigned kind =
        options != NULL && study_chart(study, options->kind) != NULL ? options->kind : MEASURE_RATE;
    const bool is_examined =
        options != NULL && (kind != MEASURE_RATE || options->zoom > 0 || options->has_cursor);
    draw_heading(study, page, &rect);
    const StudyLayout layout =
        lay_out(study, page, rect, study->prefers_table && !is_examined, choice);
    const bool has_table = layout.table.width > 0;
    const Table table = layout.has_key_columns_only
                            ? tabular_select(study_shown_table(study), study->key_columns)
                            : *study_shown_table(study);
    const TableLayout columns = tabular_layout(&table, layout.table);
    const bool is_cut = has_table && draw_table(&columns, page, layout.table, first_row);
    const int end = draw_notes(study, page, layout.notes,
                               has_table ? tabular_key(&columns, study->table_key.text).text : "");
    if (layout.chart.width > 0) {
        Chart chart = chart_copy(study_chart(study, kind));
        plot_draw(page, layout.chart, &chart);
    }
    const int top = end + (end > layout.notes.y);
    if (has_table)
        draw_second_plot(
            study, kind, page,
            (Rect){layout.notes.x + 1, top, layout.notes.width - 1, rect.y + rect.height - top},
            layout.chart.width == 0);
    return (StudyKeys){.can_flip = layout.can_flip, .can_scroll = is_cut};
}

/* ---- The view ---- */

static bool has_other_plot(const Study *study) {
    for (unsigned kind = MEASURE_RATE + 1; kind < PLOT_KIND_COUNT; kind++)
        if (study_chart(study, kind) != NULL)
            return true;
    return false;
}

static void draw_choices(const Session *session, Page *page, Rect body) {
    enum { WIDTH = 78, HEIGHT = 10 };
    rect_take_top(&body, max_int((body.height - HEIGHT) / 3, 0));
    body.x += max_int((body.width - WIDTH) / 2, 0);
    body.width = min_int(body.width, WIDTH);
    page_label(page, body.x + 1, body.y, body.width - 1, STYLE_BOLD,
               "No study has been run yet. Press : and type one of these.");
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
    if (y + 2 < body.y + body.height)
        page_label(page, body.x + 1, y + 2, body.width - 1, INK_PLAIN,
                   "Each has an example in its help: type help sweep, for instance.");
}

static void draw(Lab *lab, Page *page, Rect body) {
    Problem problem;
    const Study *study = study_current(lab->session, &problem);
    const Status status = lab->session->study.state.status;
    lab->body_keys = study != NULL && study->answer != NULL ? KEYS : KEYS + 1;
    StudyKeys keys = {0};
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
            if (body.height <= ROOMY_CHART && status == STATUS_OK)
                shown.title = label("%s", ""); /* the plot needs that row more */
            shown.prefers_table = false;
        } else if (shown.preamble > 0 &&
                   settings_equal(shown.settings, lab->session->settings, NULL)) {
            const size_t skipped = shown.preamble + (shown.conclusion.length > shown.preamble);
            shown.conclusion.data += skipped; /* the top of the screen has those settings */
            shown.conclusion.length -= skipped;
        }
        if (status != STATUS_OK)
            shown.progress = label("%s", task_ending_text(status));
        keys = study_draw(&shown, page, body, (StudyChoice){lab->is_flipped, lab->lesson != NULL},
                          &lab->first_row);
    }
    if (!keys.can_flip)
        lab_mark_idle(lab, "flip");
    if (!keys.can_scroll)
        lab_mark_idle(lab, "scroll");
    if (study == NULL || !has_other_plot(study))
        lab_mark_idle(lab, "plot");
}

const View STUDY_VIEW = {.name = "study",
                         .tab = "Study",
                         .help = "the result of sweep, compare or another study",
                         .draw = draw,
                         .shows_study = true,
                         .main_plot = 1,
                         .keys = KEYS};
