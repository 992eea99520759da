/* What a result's real codes deliver. */
#ifndef ISILAB_SRC_SIMULATION_DELIVERY_H
#define ISILAB_SRC_SIMULATION_DELIVERY_H

#include "src/simulation/result.h"

/* Each is NaN where there is no code, or no frame yet. */
typedef struct {
    double rate; /* bits per channel use, for the total; the code's own for a layer */
    double fer, ber;
    double throughput;
    double iterations; /* mean */
    double passes;     /* of the receiver in a frame, on average; only for the total */
} CodedFigures;

CodedFigures coded_total(const Result *result);
CodedFigures coded_layer(const Result *result, size_t layer);

/* What gets through, in bits a use: the total with ideal codes, and the throughput with real ones.
 * Until a frame has been run, that is the planned one. */
double coded_delivered(const Result *result);

/* The energy of an information bit over N0. NaN where no code carries any. */
double coded_ebn0_db(const Result *result);

/* How many layers are too weak for any code. */
size_t coded_idle_layers(const Result *result);

/* The totals, in bits a use, of the layers' limits at this block and fer. */
ShortRates coded_limits(const Result *result);

/* What ideal codes would carry with this receiver. Soft feedback raises it above the exact total,
 * to the area under the layers' transfer curves. */
double coded_ideal_rate(const Result *result);

/* The way from capacity down to the throughput. Under fading the second is NaN, and counts towards
 * the third. */
typedef struct {
    double layering, block_length, code, lost_frames;
} CodedLosses;

CodedLosses coded_losses(const Result *result);

/* What a planned code is designed to deliver; NaN for any other. */
double coded_planned_throughput(const Result *result);

#endif
