/* Converts numbers to and from text. The program never sets LC_NUMERIC, so the decimal separator is
 * a point in every locale. */
#ifndef ISILAB_SRC_UTIL_NUMBER_H
#define ISILAB_SRC_UTIL_NUMBER_H

#include "src/util/text.h"

typedef enum { NUMBER_NONE, NUMBER_OK, NUMBER_OUT_OF_RANGE } NumberScan;

/* Reads a decimal number at *cursor, going no further than `end`, and moves past it. The exponent
 * may be Fortran's D. Not accepted: hexadecimal, nan, inf. */
NumberScan number_scan(const char **cursor, const char *end, bool decimal_comma, double *value);

/* A whole string as one number: a point or a comma, then optionally `unit` in any letter case. */
bool number_parse(const char *string, const char *unit, double *value);

/* A whole string as a whole number: also 1e6, 1,000,000, 1_000_000, 250k, 2M and 0xff. */
bool number_parse_count(const char *string, const char *unit, uint64_t *value);

/* The shortest text that reads back as exactly this value. */
Label number_exact(double value);

/* `decimals` places, never "-0.000", and "-" for a figure that was not computed or is infinite. */
Label number_fixed(double value, int decimals);

/* The decimals that show a rate of this size to three figures, and at least three. */
int number_rate_decimals(double size);

/* A count in a few characters, such as 620k or 1.0M. */
Label number_abbreviated(double count);

/* A whole string such as 10G, 26.5625e9 or 1.5 MBd, in baud. */
bool number_parse_baud(const char *string, double *value);

/* The SI prefix for a quantity of this size, from none to T, and what it stands for. */
const char *number_prefix(double size, double *scale);

/* "26.56 GBd", with at most so many figures. */
Label number_with_unit(double value, int figures, const char *unit);

#endif
