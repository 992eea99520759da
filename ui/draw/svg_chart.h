/* One chart in vectors, and the colours and escapes that the rest of a slide shares. */
#ifndef ISILAB_UI_DRAW_SVG_CHART_H
#define ISILAB_UI_DRAW_SVG_CHART_H

#include "src/report/chart.h"

typedef struct {
    double x, y, width, height;
} Box;

const char *svg_colour(Ink ink);
void svg_add_escaped(Text *svg, const char *text);
void svg_write_chart(const Chart *chart, Box box, size_t number, Text *svg);

#endif
