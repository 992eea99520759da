/* What each kind of series puts on a canvas. */
#ifndef ISILAB_UI_DRAW_SERIES_H
#define ISILAB_UI_DRAW_SERIES_H

#include "ui/draw/canvas.h"

void draw_line(const Canvas *canvas, const Series *series);
void draw_stems(const Canvas *canvas, const Series *series);
void draw_rule(const Canvas *canvas, const Series *series);

void draw_bars(const Canvas *canvas, const Series *series);
void draw_area(const Canvas *canvas, const Series *series);
void draw_density(const Canvas *canvas, const Series *series);
void draw_steps(const Canvas *canvas, const Series *series);

/* marks.c: the points of a series, or those that tell its line from others. Each sits on the line
 * of the chart that it belongs to, as that is drawn. */
void draw_marks(const Canvas *canvas, const Chart *chart, const Series *series);

/* Whether these are drawn in dots, which place them more finely than a letter. */
bool marks_are_dots(const Page *page, const Chart *chart, const Series *series);

#endif
