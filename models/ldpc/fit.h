/* Fits one of the lab's codes to a channel that improves as the decoder's output does, as the one
 * behind an equaliser with soft feedback. */
#ifndef ISILAB_MODELS_LDPC_FIT_H
#define ISILAB_MODELS_LDPC_FIT_H

#include "models/ldpc/exit.h"
#include "models/ldpc/family.h"
#include "models/ldpc/rate_rule.h"

enum { TRANSFER_POINTS = 9 };

/* The information in the decoder's input, for its extrinsic information in even steps from 0 to 1.
 */
typedef struct {
    double input[TRANSFER_POINTS];
} TransferCurve;

/* The area under it, which is the most that any code could carry. */
double transfer_curve_area(const TransferCurve *curve);

typedef struct {
    const ExitTables *tables;
    TransferCurve curve;
    RateRequest request;   /* with a given code rate, the fit leaves it the most margin */
    size_t trials;         /* changes of the design to try */
    bool has_later_layers; /* so that it is decoded again once they no longer disturb it */
} FitRequest;

/* Improves a design, or if its block is 0 the best of a few usual ones, and gives it the highest
 * rate that leaves the margin. Returns how much SINR it then still lacks, in dB, which is far from
 * 0 only for a given rate. */
double fit_code(const FitRequest *request, Design *design, const StopFlag *stop);

/* How much the threshold of a code differs from one frame to the next, in dB. */
double fit_deviation_db(double rate, size_t block);

#endif
