/* Draws the points that have their names beside them, and finds room for those names. */
#ifndef ISILAB_UI_DRAW_NAMES_H
#define ISILAB_UI_DRAW_NAMES_H

#include "ui/draw/canvas.h"

/* Draws each series that is named in place. A mark that would hide another moves to the nearest
 * free column. A series whose name finds no room becomes `is_crowded`. */
void draw_named_points(const Canvas *canvas, Chart *chart);

#endif
