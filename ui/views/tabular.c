#include "ui/views/tabular.h"

#include <string.h>

enum { WIDEST_GAP = 4, SAMPLED_ROWS = 64 };

TableLayout tabular_layout(const Table *table, Rect rect) {
    TableLayout layout = {.table = table};
    const size_t rows = table_rows(table);
    const size_t stride = rows / SAMPLED_ROWS + 1;
    int total = 0;
    int shown = 0;
    for (size_t column = 0; column < table->column_count; column++) {
        if (table->columns[column].decimals == SHOW_NEVER)
            continue;
        int width = (int)strlen(table->columns[column].name);
        for (size_t back = 0; back < rows; back += back < 2 ? 1 : stride)
            width =
                max_int(width, (int)strlen(table_cell_label(table, rows - 1 - back, column).text));
        layout.widths[column] = width;
        total += width;
        shown++;
    }
    for (size_t column = 0; column < table->column_count; column++)
        if (table->columns[column].is_optional && 2 + total + shown - 1 > rect.width) {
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

static void draw_cell(const TableLayout *layout, Page *page, int y, size_t column, Style style,
                      const char *text) {
    const int indent =
        table_is_words(layout->table, column) ? 0 : layout->widths[column] - (int)strlen(text);
    if (layout->widths[column] > 0)
        page_text(page, layout->starts[column] + indent, y, style, text);
}

void tabular_draw_header(const TableLayout *layout, Page *page, int y) {
    for (size_t column = 0; column < layout->table->column_count; column++)
        draw_cell(layout, page, y, column, STYLE_BOLD, layout->table->columns[column].name);
}

void tabular_draw_row(const TableLayout *layout, Page *page, int y, size_t row, Style style) {
    for (size_t column = 0; column < layout->table->column_count; column++)
        draw_cell(layout, page, y, column, style,
                  table_cell_label(layout->table, row, column).text);
}
