/* Reads what the comments, titles and rows of key and value around a table say about its numbers.
 */
#ifndef ISILAB_SRC_IMPORT_NOTES_H
#define ISILAB_SRC_IMPORT_NOTES_H

#include "src/import/cells.h"
#include "src/import/words.h"

/* A quantity is 0 if nothing states it. */
typedef struct {
    double interval;     /* between samples, in seconds */
    double oversampling; /* samples a symbol */
    double symbol_rate;
    double delay_spread; /* in seconds */
    Label unitless;      /* a sample rate or interval that is of no use without a unit, or empty */

    bool has_computed_times;

    Meaning axis;       /* of the clauses that give a time's or a delay's unit */
    uint32_t stated;    /* the kinds in clauses with only known words, such as "gains in dB" */
    uint32_t mentioned; /* the kinds in any clause */
} Notes;

/* The values are in the rows from `first` to before `end`. `original` is the sheet's text with its
 * comments still in. */
Notes notes_read(const Sheet *sheet, const char *original, size_t first, size_t end);

/* Adds what one line of a comment says. */
void notes_read_comment(Notes *notes, const char *line);

/* Takes in a statement such as "Fs = 1e9", unless there was one of its kind before. `unit` is the
 * meaning of the words on both sides of the value, and `words` is how to quote it. */
void notes_record(Notes *notes, Meaning unit, double value, const char *words);

#endif
