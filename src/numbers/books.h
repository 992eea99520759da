/* Whether the numbers in the rows that are passed over could be values. */
#ifndef ISILAB_SRC_NUMBERS_BOOKS_H
#define ISILAB_SRC_NUMBERS_BOOKS_H

#include "src/numbers/cells.h"

/* The values are in the rows from `first` to before `end`. Fails with the line of the first number
 * outside them that nothing accounts for. */
bool books_balance(const Sheet *sheet, size_t first, size_t end, const char *noun,
                   Problem *problem);

/* Whether this is how many rows, or how many numbers, there are in that stretch. */
bool books_is_count(const Sheet *sheet, size_t first, size_t end, double value);

#endif
