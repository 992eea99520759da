/* Defines the list of real or complex numbers that every reader returns, with its axis if it has
 * one. */
#ifndef ISILAB_SRC_IMPORT_VALUES_H
#define ISILAB_SRC_IMPORT_VALUES_H

#include "src/util/text.h"

/* What the values are. All but the first have an axis, in seconds unless it says otherwise. */
typedef enum {
    FORM_LIST,      /* samples, evenly spaced */
    FORM_TIMED,     /* samples at these times */
    FORM_ECHOES,    /* the gains of paths at these delays */
    FORM_PROFILE,   /* the mean powers of fading paths at these delays */
    FORM_NETWORK,   /* at each frequency in hertz a matrix of S-parameters, row by row */
    FORM_IN_SYMBOLS /* samples at these times in symbol periods */
} ListForm;

/* The kind of response that the file says its samples are. */
typedef enum { LABELLED_NONE, LABELLED_IMPULSE, LABELLED_STEP } ResponseLabel;

/* What a file says of a network's ports: nothing, that they are single-ended, that they are
 * differential and common modes in a known order, or just some word about mixed modes. */
typedef struct {
    enum { MODES_UNKNOWN, MODES_SINGLE_ENDED, MODES_MIXED, MODES_MENTIONED } kind;
    uint8_t differential[2]; /* the ports in and out, from 1; 0 if no order is given */
} PortModes;

/* From 1: in + and -, then out + and -; or in and out, then zeros; or all zeros for auto. */
typedef struct {
    uint8_t at[4];
} Ports;

/* Where a list came from, which decides how closely it is checked for being a channel. */
typedef enum { FROM_LAB, FROM_KEYBOARD, FROM_FILE } Provenance;

/* A shared object (see shared_new). */
typedef struct {
    size_t count;
    double *real;
    double *imaginary; /* null unless some value has an imaginary part */
    Label origin;      /* how it was read, to follow a count: " from column 2", or empty */
    Label warning;     /* a doubt that the user should hear of, or empty */

    ListForm form;
    ResponseLabel response_label;
    double *axis;
    size_t ports; /* of a network, whose axis has an entry for every ports squared values */
    PortModes modes;
    Ports between;      /* of a response that was picked from a network */
    Label uneven_step;  /* where the times or delays first step unevenly, or empty */
    double symbol_rate; /* that the file states, or 0 */
    Provenance provenance;
    bool is_converted;    /* from dB, powers or phases, so that it is not as it was written */
    bool is_export;       /* the lab wrote the file */
    bool is_step_guessed; /* nothing calls it a step response, but it looks like one */
} NumberList;

typedef struct {
    const char *noun;  /* "tap", for messages */
    size_t first_line; /* the number of the text's first line; 0 counts as 1 */
    size_t column;     /* from 1, if the user chose it; otherwise 0 */
    const char *name;  /* of the column or variable that the user chose, or null */
    bool pair_columns; /* two columns of values are real and imaginary parts */
    bool are_powers;   /* powers are wanted, so dB are of power and no roots are taken */
    bool is_filter;    /* it may have any shape, so no step or baseline is looked for */
} ListOptions;

/* Adds a remark on how it was read to its origin. */
void list_note(NumberList *list, const char *remark);

/* Adds to its warning. */
void list_warn(NumberList *list, const char *warning);

/* Gives a FORM_LIST the times of samples that are this many seconds apart, and notes it. */
void list_set_interval(NumberList *list, double seconds);

/* One value with every digit, in a form that reads back. */
Label list_value_exact(const NumberList *list, size_t index);

/* Whether they hold the same values. Either may be null. */
bool list_equal(const NumberList *a, const NumberList *b);

/* Whether any imaginary part is not zero, and whether any real part is below zero. */
bool list_is_complex(const NumberList *list);
bool list_has_negative(const NumberList *list);

/* Drops imaginary parts that are all zero. */
void list_simplify(NumberList *list);

/* A zeroed list for the caller to fill and then release. */
NumberList *list_new(size_t count, bool is_complex);

#endif
