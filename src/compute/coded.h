/* The part of a result that comes from real codes. */
#ifndef ISILAB_SRC_COMPUTE_CODED_H
#define ISILAB_SRC_COMPUTE_CODED_H

#include "src/compute/simulate.h"

/* Gives each layer of an analysed result its code rate. */
void coded_choose_rates(Result *result);

/* Runs the frames. They are tallied in order, so the outcome does not depend on the threads. It
 * ends early once `enough_errors` frames have failed. */
Status coded_simulate(Result *result, uint64_t enough_errors, const Progress *progress);

/* Each is NaN where there is no code, or no frame yet. */
typedef struct {
    double rate; /* bits per channel use, for the total; the code's own for a layer */
    double fer, ber;
    double throughput;
    double iterations; /* mean */
} CodedFigures;

CodedFigures coded_total(const Result *result);
CodedFigures coded_layer(const Result *result, size_t layer);

/* The energy of an information bit over N0. NaN where no code carries any. */
double coded_ebn0_db(const Result *result);

/* How many layers are too weak for any code. */
size_t coded_idle_layers(const Result *result);

#endif
