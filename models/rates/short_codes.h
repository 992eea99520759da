/* What codes of a given length can carry on BPSK in Gaussian noise, in bits a symbol, and at least
 * 0. The SINR is the one that has the given rate with endless codes. */
#ifndef ISILAB_MODELS_RATES_SHORT_CODES_H
#define ISILAB_MODELS_RATES_SHORT_CODES_H

#include <stddef.h>

typedef struct {
    double random_coding;        /* Gallager's bound: some code does this well */
    double normal_approximation; /* Polyanskiy, Poor and Verdu's: the best do about this well */
} ShortRates;

ShortRates short_rates(double achievable, size_t block, double fer);

#endif
