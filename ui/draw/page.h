/* A page is a picture of the screen, held as a grid of characters. Everything is drawn on one
 * first, and then sent to the terminal or written as text or SVG. Drawing outside the page is
 * clipped. */
#ifndef ISILAB_UI_DRAW_PAGE_H
#define ISILAB_UI_DRAW_PAGE_H

#include "src/report/plot_options.h"

typedef struct {
    int x, y, width, height;
} Rect;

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

/* A style is an Ink with any of these added. */
typedef unsigned Style;
enum { INK_MASK = 0xf, STYLE_BOLD = 1 << 4, STYLE_REVERSE = 1 << 5 };

typedef struct {
    uint32_t character; /* 0 for the right half of a wide one */
    Style style;
    bool is_text;
} PageCell;

/* A rectangle in which a click runs a command. With a `quantum`, the value of `axis` under the
 * pointer is rounded to it and appended. */
typedef struct {
    Rect rect;
    Label command;
    Axis axis;
    double quantum;
} Hotspot;

typedef struct {
    Rect rect, area; /* the whole plot, and the part inside its axes */
    Axis x;          /* across the area */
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

    PlotOptions *plot_options; /* for the plots that are drawn next; may be null */
    size_t main_plot;          /* the one of them that it zooms, from 1 */
    CursorReading *reading;    /* the values under the plots' cursor, once that is drawn */

    size_t cuts, overlaps; /* how often text was cut or drawn over; the tests want 0 */
} Page;

Page page_create(int width, int height, bool is_unicode);
void page_free(Page *page);

/* Null outside the page. */
PageCell *page_cell(const Page *page, int x, int y);

/* Draws a character of width 1, given both in Unicode and in ASCII. */
void page_put(Page *page, int x, int y, uint32_t unicode, char ascii, Style style);
void page_clear(Page *page, Rect rect);

/* Draws at most `room` columns of UTF-8, ending in ".." if cut, and returns the next column. What
 * is not printable becomes a question mark. */
int page_text_within(Page *page, int x, int y, int room, Style style, const char *text);
int page_text(Page *page, int x, int y, Style style, const char *text);

/* Draws a label. If room is short it leaves out the parts in brackets, and then the last words. */
int page_label(Page *page, int x, int y, int room, Style style, const char *text);

/* Draws words with a space on each side, as a caption in a box's border. */
int page_caption(Page *page, int x, int y, Style style, const char *text);

int page_text_width(const Page *page, const char *text);
int page_character_width(const Page *page, uint32_t character);

/* Breaks the text at spaces to fit the rectangle, and returns how many lines it takes, up to the
 * rectangle's height. With `is_drawn` false it only counts. */
int page_paragraph(Page *page, Rect rect, Style style, const char *text, bool is_drawn);

/* The same, but it leaves out the last sentences if there is no room for them. */
int page_sentences(Page *page, Rect rect, Style style, const char *text);

void page_box(Page *page, Rect rect, Style style);

/* Draws a bar filled to `share`, and the percentage after it. The bar has a mark at
 * `marked_share`, unless that is NaN. */
void page_meter(Page *page, Rect rect, Ink ink, double share, double marked_share);

/* Draws that mark alone, for a legend. */
void page_meter_mark(Page *page, int x, int y);

/* Makes a click in the rectangle run the command. */
Hotspot *page_hotspot(Page *page, Rect rect, const char *command);

/* The plot at this place, from 1; 0 if there is none. *x_value gets the place along its axis. */
size_t page_plot_at(const Page *page, int x, int y, double *x_value);

/* The command for a click, or an empty label. */
Label page_click(const Page *page, int x, int y);

/* Writes the page as text, without trailing spaces or trailing empty lines. */
void page_write_text(const Page *page, Text *text);

#endif
