/* The first step of reading a list. Comments and console marks are overwritten with spaces, in
 * place, so that every value stays on its line. */
#ifndef ISILAB_SRC_IMPORT_SYNTAX_H
#define ISILAB_SRC_IMPORT_SYNTAX_H

#include "src/util/problem.h"

/* Within a matrix, where a line may wrap, this ends a row. */
enum { ROW_BREAK = '\v' };

/* This stands for a line break inside a quoted cell. */
enum { INNER_BREAK = '\f' };

typedef struct {
    bool is_list;   /* brackets or "..." say that the lines are one list */
    bool is_matrix; /* rows end at ROW_BREAK alone */
    bool has_name;  /* the list is the one that the user named */
    double factor;  /* that the brackets are multiplied by */
    Label name;     /* of the list in brackets, such as h in "h = [1 2]", or empty */
} Syntax;

/* The text while it is being stripped. */
typedef struct {
    char *text;
    size_t first_line;
    Syntax *syntax;
    Problem *problem;
} Source;

/* Also starts the syntax afresh. Fails where dots stand for values that were left out. */
bool syntax_strip(const Source *source);

size_t line_of(const Source *source, const char *position);

/* Overwrites all but the line breaks with spaces. */
void blank(char *start, const char *end);

char *skip_set(char *cursor, const char *set);

/* The nearest character before this one on its line that is not a space, or null. */
char *previous_mark(const Source *source, char *cursor);

/* Whether this is what people call their taps: h, b, coefficients and so on. */
bool syntax_names_values(const char *start, size_t length);

/* Whether a number starts here. */
bool syntax_at_number(const char *cursor);

#endif
