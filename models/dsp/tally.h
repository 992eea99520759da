/* The mean and confidence interval of a rate that is measured on independent blocks. Symbols and
 * layers within a block are correlated, so the interval comes from the spread of the blocks'
 * means. */
#ifndef ISILAB_MODELS_DSP_TALLY_H
#define ISILAB_MODELS_DSP_TALLY_H

#include <stdint.h>

/* Starts zeroed. */
typedef struct {
    uint64_t blocks;
    double mean;
    double squared_deviations;
} Tally;

typedef struct {
    double rate; /* bit/use; NaN before the first block */
    double ci95; /* half-width of Student's 95 % interval; NaN before the second block */
} Estimate;

void tally_add(Tally *tally, double block_mean);

/* Student's factor for this many blocks. It is slow, so tallies of one size share it. */
double tally_interval_factor(uint64_t blocks);

Estimate tally_estimate(const Tally *tally, double interval_factor);

/* The ends of Wilson's 95 % interval for a probability, from the share of so many independent
 * trials in which the event was seen. It has a width even if the event was never seen. */
typedef struct {
    double low, high;
} Interval;

Interval wilson_interval(double share, double trials);

#endif
