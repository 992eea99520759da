/* How well a link performs, worked out from its Result: how far a rate is from capacity, and what
 * real codes deliver. */
#ifndef ISILAB_SRC_SIMULATION_PERFORMANCE_H
#define ISILAB_SRC_SIMULATION_PERFORMANCE_H

#include "src/simulation/result.h"

/* ---- The gap to capacity ---- */

/* Three ways to state a total rate. */
typedef enum {
    MEASURE_RATE,  /* in bits per channel use */
    MEASURE_SHARE, /* of capacity, in percent */
    MEASURE_GAP,   /* in dB: how much less SNR an ideal scheme needs for this rate */
    MEASURE_COUNT
} Measure;

/* A rate in each measure. The errors are half-widths of the 95 % interval. What is not known is
 * NaN. */
typedef struct {
    double value[MEASURE_COUNT], error[MEASURE_COUNT];
} CapacityGap;

/* For a rate that has no error, and for the simulated total with its error. */
CapacityGap capacity_gap_of(const Result *result, double rate);
CapacityGap capacity_gap_simulated(const Result *result);

/* For capacity itself: 100 % and 0 dB. With NaN, every measure is unknown. */
CapacityGap capacity_gap_of_limit(double capacity);

/* ---- Real codes ---- */

/* Rates and error rates of real codes. Each is NaN where there is no code, or no frame yet. */
typedef struct {
    double rate; /* bits per channel use, for the total; the code's own for a layer */
    double fer, ber;
    double throughput;
    double iterations; /* mean */
    double passes;     /* of the receiver in a frame, on average; only for the total */
} CodedFigures;

CodedFigures coded_total(const Result *result);
CodedFigures coded_layer(const Result *result, size_t layer);

/* The delivered rate in bits per channel use: the total with ideal codes, and the throughput with
 * real ones. Until a frame has been run, it is the planned throughput. */
double coded_delivered(const Result *result);

/* The energy of an information bit over N0. NaN where no code carries any. */
double coded_ebn0_db(const Result *result);

/* How many layers are too weak for any code. */
size_t coded_idle_layers(const Result *result);

/* The finite-length bounds at this block and fer, summed over the layers, in bits per channel use.
 */
ShortRates coded_limits(const Result *result);

/* What ideal codes would carry with this receiver. Soft feedback raises it above the exact total,
 * to the area under the layers' transfer curves. */
double coded_ideal_rate(const Result *result);

/* Four losses that add up to capacity less throughput. Under fading `block_length` is NaN, and
 * `code` includes it. */
typedef struct {
    double layering, block_length, code, lost_frames;
} CodedLosses;

CodedLosses coded_losses(const Result *result);

/* The throughput that a code with an automatic rate is designed for; NaN for any other code. */
double coded_planned_throughput(const Result *result);

#endif
