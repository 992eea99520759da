/* The first step of reading a list: what is not data is overwritten with spaces, in place, so that
 * every value stays on its line. */
#ifndef ISILAB_SRC_NUMBERS_SYNTAX_H
#define ISILAB_SRC_NUMBERS_SYNTAX_H

#include "src/base/problem.h"

/* Within a matrix, where a line may wrap, this ends a row. */
enum { ROW_BREAK = '\v' };

typedef struct {
    bool is_list;   /* brackets or "..." say that the lines are one list */
    bool is_matrix; /* rows end at ROW_BREAK alone */
} Syntax;

bool syntax_strip(char *text, size_t first_line, Syntax *syntax, Problem *problem);

/* Whether this is what people call their taps: h, b, coefficients and so on. */
bool syntax_names_values(const char *start, size_t length);

/* Whether a number starts here. */
bool syntax_at_number(const char *cursor);

#endif
