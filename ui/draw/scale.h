/* Fits a plot's axes to character cells, so that equal steps in value are equal steps on the
 * screen. */
#ifndef ISILAB_UI_DRAW_SCALE_H
#define ISILAB_UI_DRAW_SCALE_H

#include "src/report/chart.h"

/* Widens the axis, as little as it can, until every tick is in the middle of one of so many rows.
 */
Axis scale_to_rows(Axis axis, int rows, Ticks *ticks);

/* The columns to use out of so many, for ticks that are evenly spaced. The axis may grow by
 * part of a column. */
int scale_to_columns(Axis *axis, int columns, Ticks *ticks);

#endif
