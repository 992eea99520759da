/* Chooses OFDM's size, cyclic prefix, window and bit loading for the most rate. The prefix need not
 * cover the whole channel: what the taps outside it bring counts as interference. */
#ifndef ISILAB_MODELS_BASELINES_OFDM_PLAN_H
#define ISILAB_MODELS_BASELINES_OFDM_PLAN_H

#include "models/baselines/baseline.h"

typedef struct {
    double _Complex gain; /* of the wanted symbol, through the channel */
    double power;         /* that it is sent with; the mean over the carriers is 1 */
    double noise;         /* its variance behind the FFT, without interference */
    double sinr;
    unsigned bits; /* in each real dimension; 0 if it is not used */
} Carrier;

typedef struct {
    size_t size, prefix;
    size_t offset;  /* the FFT's window starts so many samples after the prefix's end */
    size_t symbols; /* in a transmission */
    Carrier *carriers;
    BitChannel bit_channel; /* with a real code */
} OfdmPlan;

/* For a channel that is not whitened. The caller frees the carriers, whether this succeeds or not.
 */
Status ofdm_plan(const BaselineRequest *request, OfdmPlan *plan);

/* The least even number from this one on whose only prime factors are 2, 3 and 5, as an FFT wants.
 */
size_t fft_size_at_least(size_t least);

#endif
