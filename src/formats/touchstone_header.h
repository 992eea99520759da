/* A Touchstone file's option line and keywords. */
#ifndef ISILAB_SRC_FORMATS_TOUCHSTONE_HEADER_H
#define ISILAB_SRC_FORMATS_TOUCHSTONE_HEADER_H

#include "models/measured/network.h"
#include "src/base/problem.h"

typedef struct {
    double hertz;   /* in the unit of frequency */
    char parameter; /* S, Y, Z, H or G */
    char form; /* of a pair: D for dB and angle, M for magnitude and angle, R for real and imaginary
                */
    char triangle; /* L or U if only that half of a symmetric matrix is given; otherwise 0 */
    size_t ports, frequencies; /* 0 until they are known */
    bool is_by_columns;        /* two ports list S21 before S12, unless version 2 says otherwise */
    double ohms[MAX_PORTS];    /* that the values are still to be normalised by: 1 in version 1 */
    bool is_mixed;
    size_t pairs[2]; /* the places of the differential ports in mixed-mode data */

    size_t option_count, references_due;
    bool has_options, is_second_version, is_in_information, has_ended;
} TouchstoneHeader;

TouchstoneHeader touchstone_defaults(void);

/* What follows the '#'. */
bool touchstone_options(TouchstoneHeader *header, const char *words, Problem *problem);

/* Any line that is not data, without its comment. It may be cut up. */
bool touchstone_statement(TouchstoneHeader *header, char *line, bool after_data, Problem *problem);

/* Whether the parts agree, once all is read. `named_ports` is from the file's name, or 0. */
bool touchstone_check(const TouchstoneHeader *header, size_t named_ports, Problem *problem);

#endif
