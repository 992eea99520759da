/* The channel that a binary code sees, from its bits to their LLRs. It is described by the few
 * numbers that decide which code rate gets through it (see rate_rule.h). */
#ifndef ISILAB_MODELS_RATES_BIT_CHANNEL_H
#define ISILAB_MODELS_RATES_BIT_CHANNEL_H

#include <stddef.h>

#include "models/equaliser/lmmse.h"

/* With only the two rates set, it is BPSK in white Gaussian noise. */
typedef struct {
    double rate; /* the mean information in an LLR, in bits */
    double
        outage_rate; /* what nearly every codeword reaches; only fades make it less than `rate` */

    /* The SINR differs from one codeword to the next, and more so in coloured noise. This is the
     * variance of its natural logarithm beyond that in white noise, times the codeword's length. */
    double excess_variance;

    /* How far the LLRs are from Gaussian: 0 if they are, and 0.8 if the whole disturbance is one
     * binary symbol. */
    double non_gaussianity;
} BitChannel;

/* The layer of power `powers[0]`, behind the filter that `lmmse` holds. The other `count` - 1
 * powers are those of the layers that are decoded later. */
BitChannel bit_channel_of_layer(Lmmse *lmmse, const double *powers, size_t count);

/* A fading channel, from the rates that `count` trial codewords carried, which it sorts. The outage
 * rate is the one that all but the share `fer` of codewords reach. */
BitChannel bit_channel_of_trials(double *rates, size_t count, double fer);

/* The non-Gaussianity of a codeword whose bits are not equally reliable, from the mean and the mean
 * square of their rates. */
double non_gaussianity_of_mixture(double mean_rate, double mean_square_rate);

/* ---- Short codes ---- */

/* The rates that codes of a finite length can reach with BPSK in Gaussian noise. */

typedef struct {
    double random_coding;        /* Gallager's bound: some code does this well */
    double normal_approximation; /* Polyanskiy, Poor and Verdu's: the best do about this well */
} ShortRates;

/* In bits a symbol, and at least 0. The SINR is that at which infinite codes reach `achievable`. */
ShortRates short_rates(double achievable, size_t block, double fer);

#endif
