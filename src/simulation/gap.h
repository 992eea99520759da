/* The three ways to say how near a rate is to capacity. */
#ifndef ISILAB_SRC_SIMULATION_GAP_H
#define ISILAB_SRC_SIMULATION_GAP_H

#include "src/simulation/result.h"

typedef enum {
    MEASURE_RATE,  /* in bits a use */
    MEASURE_SHARE, /* of capacity, in percent */
    MEASURE_GAP,   /* the SNR that capacity would save at this rate, in dB */
    MEASURE_COUNT
} Measure;

/* The errors are half-widths of the 95 % interval. What is not known is NaN. */
typedef struct {
    double value[MEASURE_COUNT], error[MEASURE_COUNT];
} Standing;

Standing standing_of(const Result *result, double rate);
Standing standing_simulated(const Result *result);

/* Of a capacity itself, or with NaN of nothing. */
Standing standing_of_limit(double capacity);

#endif
