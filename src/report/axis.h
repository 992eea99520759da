/* A plot's axis, and round values along it. */
#ifndef ISILAB_SRC_REPORT_AXIS_H
#define ISILAB_SRC_REPORT_AXIS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double low, high;
    char name[32];
    bool is_whole; /* ticks at whole numbers only */
    bool is_log;   /* low and high are still plain values */
    bool doubles;  /* a log axis with ticks at powers of two */
    bool hangs;    /* where it must grow to fit the cells, it does so downwards */
    bool is_exact; /* its ends must be those of the cells */
} Axis;

Axis axis_between(double low, double high, const char *name);

/* For whole numbers from `first` to `last`, with half a step of room at each end. */
Axis axis_of_items(double first, double last, const char *name);

/* The inverse of axis_position. */
double axis_value(const Axis *axis, double position);

/* Where a value lies along the axis, from 0 to 1. */
double axis_position(const Axis *axis, double value);

/* The least round number of two digits, in steps of about a tenth, that is not below `value`. */
double round_ceiling(double value);

enum { MAX_TICKS = 24 };

typedef struct {
    size_t count;
    double values[MAX_TICKS];
    char labels[MAX_TICKS][16];
} Ticks;

/* At most `most` round values. */
Ticks axis_ticks(const Axis *axis, size_t most);

/* The multiples of `step` on a linear axis. */
Ticks axis_ticks_every(const Axis *axis, double step);

#endif
