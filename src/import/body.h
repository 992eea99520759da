/* Divides a sheet into the rows that hold the values, the header that names their columns, and the
 * notes around them: comments, titles and rows of key and value. A number outside the rows of
 * values must plainly belong to one of those, or else the text is refused. */
#ifndef ISILAB_SRC_IMPORT_BODY_H
#define ISILAB_SRC_IMPORT_BODY_H

#include "src/import/cells.h"
#include "src/import/words.h"

enum { NAMED_COLUMNS = 16 };

/* The names of the columns. A name is empty if there is none. One from a row of units follows the
 * column's own. */
typedef struct {
    Label names[NAMED_COLUMNS];
} Header;

/* Finds the header above a body that starts at this row. `original` is the sheet's text with its
 * comments still in. */
Header header_find(const Sheet *sheet, const char *original, size_t row, size_t columns);

/* What the text around the values says about them. A quantity is 0 if nothing states it. */
typedef struct {
    double interval;     /* between samples, in seconds */
    double oversampling; /* samples a symbol */
    double symbol_rate;
    double delay_spread; /* in seconds */
    Label unitless;      /* a sample rate or interval that is of no use without a unit, or empty */
    bool has_computed_times; /* code such as "t = (0:99) / fs", which is not evaluated */

    Meaning axis;       /* of the clauses that give a time's or a delay's unit */
    uint32_t stated;    /* the kinds in clauses with only known words, such as "gains in dB" */
    uint32_t mentioned; /* the kinds in any clause */
} Notes;

/* Reads the notes around the values, which are in the rows from `first` to before `end`. `original`
 * is the sheet's text with its comments still in. */
Notes notes_read(const Sheet *sheet, const char *original, size_t first, size_t end);

/* Adds what one line of a comment says. */
void notes_read_comment(Notes *notes, const char *line);

/* Takes in a statement such as "Fs = 1e9", unless there was one of its kind before. `unit` is the
 * meaning of the words on both sides of the value, and `words` is how to quote it. */
void notes_record(Notes *notes, Meaning unit, double value, const char *words);

/* The rows of values, from `first` to before `end`, with what describes them. */
typedef struct {
    const Sheet *sheet;
    size_t first, end;
    size_t settings_columns; /* columns on the left that hold an instrument's settings */
    size_t columns;          /* of the longest row */
    double scale;            /* the common factor that MATLAB prints above its values */
    bool is_named_list;      /* "h = 0.9", and more values below */
    Header header;
    Notes notes;
} Body;

/* Finds the rows of values. `original` is the sheet's text with its comments still in. */
bool body_find(const Sheet *sheet, const char *original, const Syntax *syntax, const char *noun,
               Body *body, Problem *problem);

#endif
