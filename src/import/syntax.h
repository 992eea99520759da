/* Prepares the text of a list for splitting into cells. Comments, console prompts and the code
 * around a list in brackets are overwritten with spaces, in place, so that every value stays on its
 * line. */
#ifndef ISILAB_SRC_IMPORT_SYNTAX_H
#define ISILAB_SRC_IMPORT_SYNTAX_H

#include "src/util/problem.h"

/* Within a matrix, where a line may wrap, this ends a row. */
enum { ROW_BREAK = '\v' };

/* This stands for a line break inside a quoted cell. */
enum { INNER_BREAK = '\f' };

/* What the brackets and the code around a list said about it. */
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
} ListSource;

/* Blanks the comments and prompts, and resets the syntax. Fails where dots stand for values that
 * were left out. */
bool syntax_strip(const ListSource *source);

/* The number of the line that has this position. */
size_t line_of(const ListSource *source, const char *position);

/* Overwrites all but the line breaks with spaces. */
void blank_out(char *start, const char *end);

/* Moves past all characters that are in the set. */
char *skip_set(char *cursor, const char *set);

/* The nearest character before this one on its line that is not a space, or null. */
char *previous_nonblank(const ListSource *source, char *cursor);

/* Whether this is what people call their taps: h, b, coefficients and so on. */
bool syntax_names_values(const char *start, size_t length);

/* Whether a number starts here. */
bool syntax_at_number(const char *cursor);

/* If there are brackets, it blanks all but the one list, which `name` may choose. It refuses what
 * would change the values or could be more of them. */
bool brackets_isolate(const ListSource *source, const char *name);

/* A list in brackets with a name, as in "delays = [0 30 70] * 1e-9". */
typedef struct {
    Label name;
    const char *open, *close;
    double factor;
} NamedList;

/* Finds the next such list from `cursor` whose values are taken as they are written, and blanks its
 * factor. False if there is none. */
bool brackets_next_named(const ListSource *source, char *cursor, NamedList *found);

typedef enum { COMMAS_SEPARATE, COMMAS_DECIMAL, COMMAS_PROBABLY_DECIMAL } CommaUse;

/* Decides whether commas separate the values or are decimal commas. Where both readings make sense
 * it fails, and says how to choose. `original` is the text with its comments still in, and
 * `has_columns` is true if the user chose a column. */
bool commas_classify(const ListSource *source, const char *original, bool has_columns,
                     CommaUse *use);

typedef struct {
    Text text;      /* the rest of the original as comments, then a header and the rows */
    Label names;    /* of the lists, for messages */
    Label left_out; /* the name of an axis that has another length than the values, or empty */
    bool has_line_of_sight;
} NamedTable;

/* Makes one table of named lists that belong together, such as "delays" and "powers". `stripped` is
 * `original` with its comments blanked. `chosen` is the name of the list of values that the user
 * chose, or null. False if no lists belong together. The caller frees the text. */
bool named_table_find(const char *stripped, const char *original, const char *chosen,
                      NamedTable *table);

#endif
