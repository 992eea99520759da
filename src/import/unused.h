/* Checks that no number in a title, a header or a note could be one of the values. */
#ifndef ISILAB_SRC_IMPORT_UNUSED_H
#define ISILAB_SRC_IMPORT_UNUSED_H

#include "src/import/cells.h"

/* The values are in the rows from `first` to before `end`. Fails with the line of the first number
 * outside them that nothing accounts for. */
bool check_unused_numbers(const Sheet *sheet, size_t first, size_t end, const char *noun,
                          Problem *problem);

/* Whether `value` is how many rows, or how many numbers, there are from `first` to before `end`. */
bool is_count_of_values(const Sheet *sheet, size_t first, size_t end, double value);

#endif
