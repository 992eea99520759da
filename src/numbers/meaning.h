/* What a table's header and axis say that its values are. */
#ifndef ISILAB_SRC_NUMBERS_MEANING_H
#define ISILAB_SRC_NUMBERS_MEANING_H

#include "src/numbers/grid.h"
#include "src/numbers/values.h"

/* The line of times or delays, which need not be evenly spaced, or NO_LINE. */
ptrdiff_t meaning_find_clock(const Grid *grid);

/* The line of a delay profile's powers, or NO_LINE. */
ptrdiff_t meaning_find_powers(const Grid *grid);

/* Fails if this line cannot be a response in time, as one in dB or over frequency is not. */
bool meaning_check(const Grid *grid, size_t line, Problem *problem);

/* Gives the list, which holds that line, its form, axis and heading. Takes over the reference. */
NumberList *meaning_give(const Grid *grid, size_t line, NumberList *list, Problem *problem);

#endif
