/* Lays out the columns of a Table and draws its rows on a page. */
#ifndef ISILAB_UI_VIEWS_TABULAR_H
#define ISILAB_UI_VIEWS_TABULAR_H

#include "ui/draw/page.h"

typedef struct {
    const Table *table;                           /* borrowed */
    int starts[MAX_COLUMNS], widths[MAX_COLUMNS]; /* a width of 0 hides the column */
    int right;
} TableLayout;

/* Columns that do not fit the rectangle are left out: optional ones, then from the right. */
TableLayout tabular_layout(const Table *table, Rect rect);

/* The width that shows every column comfortably. */
int tabular_width(const Table *table);

void tabular_draw_header(const TableLayout *layout, Page *page, int y);
void tabular_draw_row(const TableLayout *layout, Page *page, int y, size_t row, Style style);

#endif
