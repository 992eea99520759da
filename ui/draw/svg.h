/* Writes a page as a 16:9 SVG slide. Its text stays where it is, and its charts are drawn again as
 * vectors. */
#ifndef ISILAB_UI_DRAW_SVG_H
#define ISILAB_UI_DRAW_SVG_H

#include "ui/draw/page.h"

/* The page size that fills a slide with text large enough for a room. */
enum { SLIDE_COLUMNS = 100, SLIDE_ROWS = 27 };

/* `command` reproduces the slide. It goes in the description, and in small print if it is short. */
void svg_write(const Page *page, const char *title, const char *command, Text *svg);

/* The rest is shared by svg.c, which writes the slide, and svg_chart.c, which writes a chart. */

typedef struct {
    double x, y, width, height;
} Box;

const char *svg_colour(Ink ink);
void svg_add_escaped(Text *svg, const char *text);
void svg_write_chart(const Chart *chart, Box box, size_t number, Text *svg);

#endif
