/* Computes the rate of one layer without simulation. It is R = 1 - E log2(1 + e^-L), with L the LLR
 * signed by the sent bit. Both rates are good to about 1e-9 of their value. */
#ifndef ISILAB_MODELS_RATES_LAYER_RATE_H
#define ISILAB_MODELS_RATES_LAYER_RATE_H

#include "models/equaliser/lmmse.h"

/* For the paper's equivalent channel: BPSK in Gaussian noise at this SINR. */
double rate_gaussian(double sinr);

/* Its inverse, the BPSK limit. For a rate of 1 it gives the SINR from which rates round to 1. */
double sinr_for_rate(double rate);

/* For the true disturbance, in which every other symbol is binary. `powers[0]` is this layer's
 * power and the rest are those decoded after it. `lmmse` holds the stage's filter. */
double rate_exact(Lmmse *lmmse, const double *powers, size_t count);

#endif
