/* The rates that codes of a finite length can reach with BPSK in Gaussian noise. */
#ifndef ISILAB_MODELS_RATES_SHORT_CODES_H
#define ISILAB_MODELS_RATES_SHORT_CODES_H

#include <stddef.h>

typedef struct {
    double random_coding;        /* Gallager's bound: some code does this well */
    double normal_approximation; /* Polyanskiy, Poor and Verdu's: the best do about this well */
} ShortRates;

/* In bits a symbol, and at least 0. The SINR is that at which infinite codes reach `achievable`. */
ShortRates short_rates(double achievable, size_t block, double fer);

#endif
