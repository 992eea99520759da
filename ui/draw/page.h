/* A picture of the screen, as a grid of characters. Everything is drawn here first, and then goes
 * to the terminal, to text or to SVG. Drawing outside the page is clipped. */
#ifndef ISILAB_UI_DRAW_PAGE_H
#define ISILAB_UI_DRAW_PAGE_H

#include "src/report/chart.h"

typedef struct {
    int x, y, width, height;
} Rect;

/* A style is an Ink with any of these added. */
typedef unsigned Style;
enum { INK_MASK = 0xf, STYLE_BOLD = 1 << 4, STYLE_REVERSE = 1 << 5 };

typedef struct {
    uint32_t character; /* 0 for the right half of a wide one */
    Style style;
} PageCell;

/* Where a click runs a command. With a `quantum`, the value of `axis` under the pointer is rounded
 * to it and appended. */
typedef struct {
    Rect rect;
    Label command;
    Axis axis;
    double quantum;
} Hotspot;

typedef struct {
    Rect rect;
    Chart chart;
} PlacedChart;

typedef struct {
    int width, height;
    bool is_unicode; /* otherwise pure ASCII */
    PageCell *cells;
    Hotspot *hotspots;
    size_t hotspot_count;
    PlacedChart *charts; /* kept for the formats that draw them again */
    size_t chart_count;
    int cursor_x, cursor_y; /* negative to hide it */
} Page;

Page page_create(int width, int height, bool is_unicode);
void page_free(Page *page);

/* Null outside the page. */
PageCell *page_cell(const Page *page, int x, int y);

/* A character of width 1, given for both kinds of page. */
void page_put(Page *page, int x, int y, uint32_t unicode, char ascii, Style style);
void page_clear(Page *page, Rect rect);

/* Draws at most `room` columns of UTF-8, ending in ".." if cut, and returns the next column. What
 * is not printable becomes a question mark. */
int page_text_within(Page *page, int x, int y, int room, Style style, const char *text);
int page_text(Page *page, int x, int y, Style style, const char *text);
int page_text_width(const Page *page, const char *text);
int page_character_width(const Page *page, uint32_t character);

/* Breaks the text at spaces to fit the rectangle, and returns how many lines it takes, up to the
 * rectangle's height. With `is_drawn` false it only counts. */
int page_paragraph(Page *page, Rect rect, Style style, const char *text, bool is_drawn);

void page_box(Page *page, Rect rect, Style style);

/* A bar filled to `share`, and the percentage after it. */
void page_meter(Page *page, Rect rect, Ink ink, double share);

Hotspot *page_hotspot(Page *page, Rect rect, const char *command);

/* The command for a click, or an empty label. */
Label page_click(const Page *page, int x, int y);

/* Without trailing spaces or trailing empty lines. */
void page_write_text(const Page *page, Text *text);

/* Part `index` of `count` side by side, or one above another. */
Rect rect_column(Rect rect, int index, int count);
Rect rect_row(Rect rect, int index, int count);

/* Takes rows off the top of *rect and returns them. */
Rect rect_take_top(Rect *rect, int rows);

/* The same with columns off the left. It leaves a gap between the two. */
Rect rect_take_left(Rect *rect, int columns);

bool rect_contains(Rect rect, int x, int y);

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

#endif
