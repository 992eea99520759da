/* The constellation of a complex signal, whose I and Q are alike and independent. */
#ifndef ISILAB_UI_VIEWS_PLANE_H
#define ISILAB_UI_VIEWS_PLANE_H

#include "models/mlc/constellation.h"
#include "ui/draw/plot.h"

/* Draws it square, at the left of the rectangle, and returns the width that it took. */
int plane_draw(const Constellation *points, Page *page, Rect rect);

#endif
