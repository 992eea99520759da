/* Every layer's figures. */
#include "src/report/report.h"
#include "ui/views/tabular.h"
#include "ui/views/views.h"

#include <math.h>

/* clang-format off */
const Binding TABLE_KEYS[] = {
    {PRESS_DOWN, true, "layer +1", "arrows", "scroll"},
    {PRESS_UP, false, "layer -1", NULL, NULL},
    {PRESS_PAGE_DOWN, false, "page +1", "PgUp PgDn", "move by a page"},
    {PRESS_PAGE_UP, false, "page -1", NULL, NULL},
    {PRESS_HOME, false, "layer first", "Home End", "the first or last layer"},
    {PRESS_END, false, "layer last", NULL, NULL},
    {PRESS_ENTER, true, "view layer", "Enter", "open"},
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
    const size_t rows = room < layers ? room : layers;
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
    tabular_draw_header(&layout, page, body.y);
    for (size_t row = 0; row < rows; row++) {
        const size_t m = lab->first_row + row;
        const int y = body.y + 1 + (int)row;
        tabular_draw_row(&layout, page, y, m, m == chosen ? INK_1 | STYLE_BOLD : INK_PLAIN);
        page_text(page, body.x, y, STYLE_BOLD, m == chosen ? ">" : "");
        page_hotspot(page, (Rect){body.x, y, body.width, 1},
                     label("%s %zu", m == chosen ? "inspect" : "layer", m + 1).text);
        if (bars != NULL && spare.width >= 10)
            draw_bar(page, (Rect){spare.x, y, spare.width, 1},
                     result_layer_rate(bars, m) / tallest);
    }
    tabular_draw_row(&layout, page, body.y + 1 + (int)rows, layers, STYLE_BOLD);
    if (rows < layers)
        page_text(
            page, body.x + 1, body.y + 2 + (int)rows, INK_FAINT,
            label("layers %zu-%zu of %zu", lab->first_row + 1, lab->first_row + rows, layers).text);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const Result *result = lab_result(lab, page, body);
    if (result == NULL)
        return;
    Table table = report_table(result);
    draw_layer_table(lab, page, body, &table, result);
    table_free(&table);
}

void tabulate_layers(Lab *lab, Table *table) {
    *table = report_table(session_result(lab->session));
}

const View TABLE_VIEW = {.name = "table",
                         .tab = "Table",
                         .help = "every layer's power, SINR and three rates",
                         .draw = draw,
                         .shows_one_pass = true,
                         .has_row_per_layer = true,
                         .keys = TABLE_KEYS,
                         .tabulate = tabulate_layers};
