/* Draws tables, and the view that has every layer's figures in one. */
#include <math.h>
#include <string.h>

#include "models/dsp/units.h"
#include "src/report/report.h"
#include "src/util/memory.h"
#include "ui/views/views.h"

/* ---- Any table ---- */

enum { WIDEST_GAP = 4, SAMPLED_ROWS = 64 };

/* Columns have the names of their fields in CSV. On the screen they have a reader's words. */
static const char *heading_of(const Column *column) {
    static const char *const HEADINGS[][2] = {
        {"ci95", "+-95%"},          {"sinr_db", "SINR dB"},  {"snr_db", "SNR dB"},
        {"gap_db", "gap dB"},       {"ebn0_db", "Eb/N0 dB"}, {"limit_sigma", "BPSK limit"},
        {"code_rate", "code rate"}, {"ber", "BER"},          {"fer", "FER"}};
    for (size_t i = 0; i < COUNT_OF(HEADINGS); i++)
        if (strcmp(column->name, HEADINGS[i][0]) == 0)
            return HEADINGS[i][1];
    return column->name;
}

TableLayout tabular_layout(const Table *table, Rect rect) {
    TableLayout layout = {.table = table};
    const size_t rows = table_rows(table);
    const size_t stride = rows / SAMPLED_ROWS + 1;
    int total = 0;
    int shown = 0;
    for (size_t column = 0; column < table->column_count; column++) {
        if (table->columns[column].decimals == SHOW_NEVER)
            continue;
        int width = (int)strlen(heading_of(&table->columns[column]));
        for (size_t back = 0; back < rows; back += back < 2 ? 1 : stride)
            width =
                max_int(width, (int)strlen(table_cell_label(table, rows - 1 - back, column).text));
        layout.widths[column] = width;
        total += width;
        shown++;
    }
    for (size_t column = 0; column < table->column_count; column++)
        if (table->columns[column].is_optional && layout.widths[column] > 0 &&
            2 + total + shown - 1 > rect.width) {
            total -= layout.widths[column];
            layout.widths[column] = 0;
            shown--;
        }
    const int gap =
        max_int(1, min_int((rect.width - 2 - total) / max_int(shown - 1, 1), WIDEST_GAP));
    int x = rect.x + 2;
    for (size_t column = 0; column < table->column_count; column++) {
        if (layout.widths[column] == 0)
            continue;
        layout.starts[column] = x;
        x += layout.widths[column] + gap;
        if (x - gap > rect.x + rect.width)
            layout.widths[column] = 0;
        else
            layout.right = x - gap;
    }
    return layout;
}

int tabular_width(const Table *table) {
    const TableLayout layout = tabular_layout(table, (Rect){0, 0, 10000, 1});
    int width = 0;
    for (size_t column = 0; column < table->column_count; column++)
        width += layout.widths[column] > 0 ? layout.widths[column] + 2 : 0;
    return width;
}

Table tabular_select(const Table *table, const char *headings) {
    Table chosen = *table;
    for (Column *column = chosen.columns; column < chosen.columns + chosen.column_count; column++)
        if (column->name[0] == '\0' || !is_among(heading_of(column), headings))
            column->decimals = SHOW_NEVER;
    return chosen;
}

Label tabular_key(const TableLayout *layout, const char *key) {
    Label kept = label("%s", "");
    while (*key != '\0') {
        const char *stop = strstr(key, ". ");
        const int length = (int)(stop != NULL ? (size_t)(stop + 2 - key) : strlen(key));
        const size_t word = strcspn(key, ": ");
        const Label heading = label("%.*s", key[word] == ':' ? (int)word : 0, key);
        bool is_hidden = false;
        for (size_t column = 0; column < layout->table->column_count; column++)
            is_hidden |= layout->widths[column] == 0 &&
                         is_among(heading_of(&layout->table->columns[column]), heading.text);
        if (!is_hidden)
            kept = label("%s%.*s", kept.text, length, key);
        key += length;
    }
    return kept;
}

static void draw_cell(const TableLayout *layout, Page *page, int y, size_t column, Style style,
                      const char *text) {
    const int indent =
        table_is_words(layout->table, column) ? 0 : layout->widths[column] - (int)strlen(text);
    if (layout->widths[column] > 0)
        page_text(page, layout->starts[column] + indent, y, style, text);
}

void tabular_draw_header(const TableLayout *layout, Page *page, int y) {
    for (size_t column = 0; column < layout->table->column_count; column++)
        draw_cell(layout, page, y, column, STYLE_BOLD, heading_of(&layout->table->columns[column]));
}

void tabular_draw_row(const TableLayout *layout, Page *page, int y, size_t row, Style style) {
    for (size_t column = 0; column < layout->table->column_count; column++)
        draw_cell(layout, page, y, column, style,
                  table_cell_label(layout->table, row, column).text);
}

/* ---- The view ---- */

/* clang-format off */
const Binding TABLE_KEYS[] = {
    {PRESS_DOWN, true, "layer +1", "arrows", "choose a layer"},
    {PRESS_UP, false, "layer -1", NULL, NULL},
    {PRESS_PAGE_DOWN, false, "page +1", "PgUp PgDn", "move by a page"},
    {PRESS_PAGE_UP, false, "page -1", NULL, NULL},
    {PRESS_HOME, false, "layer first", "Home End", "the first or last layer"},
    {PRESS_END, false, "layer last", NULL, NULL},
    {PRESS_ENTER, true, "view layer", "Enter", "its filter"},
    {PRESS_NONE, false, NULL, NULL, NULL}};
/* clang-format on */

static void draw_bar(Page *page, Rect rect, double share) {
    for (int x = 0; x + 0.5 < share * rect.width; x++)
        page_put(page, rect.x + x, rect.y, U'\u2501', '#', INK_1);
}

void draw_layer_table(Lab *lab, Page *page, Rect body, const Table *table, const Result *bars) {
    const size_t layers = table_rows(table) - 1;
    const size_t chosen = lab->session->layer;
    const size_t room = (size_t)max_int(body.height - 3, 1);
    const size_t rows = room + 1 < layers ? room : layers;
    lab->page_rows = (int)rows;
    if (chosen < lab->first_row || chosen >= lab->first_row + rows)
        lab->first_row = chosen < lab->first_row ? chosen : chosen + 1 - rows;
    if (lab->first_row + rows > layers)
        lab->first_row = layers - rows;

    const TableLayout layout = tabular_layout(table, body);
    const Rect spare = {layout.right + 3, 0, body.x + body.width - layout.right - 3, 1};
    double tallest = 1e-300;
    for (size_t m = 0; bars != NULL && m < layers; m++)
        tallest = fmax(tallest, result_layer_rate(bars, m));
    const bool has_bars = bars != NULL && spare.width >= 10;
    tabular_draw_header(&layout, page, body.y);
    if (has_bars)
        page_text(page, spare.x, body.y, STYLE_BOLD, "rate");
    for (size_t row = 0; row < rows; row++) {
        const size_t m = lab->first_row + row;
        const int y = body.y + 1 + (int)row;
        tabular_draw_row(&layout, page, y, m, m == chosen ? INK_1 | STYLE_BOLD : INK_PLAIN);
        page_text(page, body.x, y, STYLE_BOLD, m == chosen ? ">" : "");
        page_hotspot(page, (Rect){body.x, y, body.width, 1},
                     label("%s %zu", m == chosen ? "inspect" : "layer", m + 1).text);
        if (has_bars)
            draw_bar(page, (Rect){spare.x, y, spare.width, 1},
                     result_layer_rate(bars, m) / tallest);
    }
    tabular_draw_row(&layout, page, body.y + 1 + (int)rows, layers, STYLE_BOLD);
    if (rows < layers)
        page_text(
            page, body.x + 1, body.y + 2 + (int)rows, INK_FAINT,
            label("layers %zu-%zu of %zu", lab->first_row + 1, lab->first_row + rows, layers).text);
}

static void draw_powers(const Result *result, Page *page, Rect rect) {
    Chart chart = {.title = label("Share of the power"),
                   .x = axis_of_items(1.0, (double)result->layers, "layer")};
    chart_add_values(&chart, SERIES_BARS, INK_1, "", result->layers, NULL, 1.0,
                     result->link->powers);
    chart.y = axis_between(0.0, round_ceiling(chart_peak(&chart)), "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "layer", 1.0);
}

static void draw_sinrs(const Result *result, Page *page, Rect rect) {
    static const double STEP_DB = 5.0;
    Chart chart = {.title = label("SINR after the filter (dB)"),
                   .x = axis_of_items(1.0, (double)result->layers, "layer")};
    Series *points = chart_add(&chart, SERIES_POINTS, INK_1, "", result->layers);
    points->marker = 'o';
    for (size_t m = 0; m < result->layers; m++) {
        points->x[m] = (double)m + 1.0;
        points->y[m] =
            result->analysis[m].sinr > 0.0 ? to_db(result->analysis[m].sinr) : (double)NAN;
    }
    chart_add_values(&chart, SERIES_LINE, INK_1, "", points->count, points->x, 0.0, points->y)
        ->role = ROLE_PICTURE;
    const Axis needed = chart_fit(&chart);
    chart.y = axis_between(STEP_DB * floor(needed.low / STEP_DB - 0.1),
                           STEP_DB * ceil(needed.high / STEP_DB), "");
    const Canvas canvas = plot_draw(page, rect, &chart);
    plot_make_clickable(&canvas, "layer", 1.0);
}

/* In the room under the table: what its columns mean, and then two of them as plots. */
static void draw_beneath(const Result *result, Page *page, Rect rect) {
    enum { SHORTEST_PLOT = 9 };
    const Label key =
        label("Rates are in bit/use: simulated is measured (+-95%% is its interval)%s",
              isnan(result->exact)
                  ? ". Under fading there is no exact rate."
                  : ", and exact is computed. Gaussian treats the interference as Gaussian noise.");
    if (rect.height < 2)
        return;
    rect_take_top(&rect, rect.height > 2);
    rect_take_top(&rect,
                  1 + page_sentences(page, (Rect){rect.x + 1, rect.y, rect.width - 1, rect.height},
                                     INK_FAINT, key.text));
    if (rect.height < SHORTEST_PLOT)
        return;
    const bool has_sinr = result->analysis[0].sinr > 0.0;
    draw_powers(result, page, has_sinr ? rect_column(rect, 0, 2) : rect);
    if (has_sinr)
        draw_sinrs(result, page, rect_column(rect, 1, 2));
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Result *result = lab_result(lab, page, body);
    if (result == NULL)
        return;
    Table table = report_table(result);
    const Table shown =
        isnan(result->exact) ? tabular_select(&table, "layer power simulated +-95%") : table;
    draw_layer_table(lab, page, body, &shown, result);
    table_free(&table);
    rect_take_top(&body, min_int((int)result->layers + 2, body.height));
    draw_beneath(result, page, body);
}

void tabulate_layers(Lab *lab, Table *table) {
    *table = report_table(session_result(lab->session));
}

const View TABLE_VIEW = {.name = "table",
                         .tab = "Table",
                         .help = "each layer's power, SINR and rate, as numbers",
                         .draw = draw,
                         .shows_one_pass = true,
                         .has_row_per_layer = true,
                         .keys = TABLE_KEYS,
                         .tabulate = tabulate_layers};
