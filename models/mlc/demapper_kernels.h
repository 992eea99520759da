/* The soft demapper's inner loop: symbols of a few bits each, seen in Gaussian noise. */
#ifndef ISILAB_MODELS_MLC_DEMAPPER_KERNELS_H
#define ISILAB_MODELS_MLC_DEMAPPER_KERNELS_H

#include <stddef.h>

enum { MOST_SYMBOL_BITS = 8 };

/* Every array has an entry for each symbol. What is null is not used. */
typedef struct {
    unsigned bits;
    const float *levels; /* for each label, whose bit j is the symbol's j-th bit */
    size_t count;
    const float *estimates;
    const float *variances;                /* of their noise */
    float variance;                        /* that all of them have, on top of those */
    float modulus;                         /* unless it is 0, the levels repeat at this distance */
    const float *priors[MOST_SYMBOL_BITS]; /* an LLR of each bit */
    const float *sent;

    float *llrs[MOST_SYMBOL_BITS]; /* gets what the estimate and the other bits' priors add */
    float *means;                  /* gets the posterior mean */
    float *slopes;                 /* with `means`: gets the posterior variance over the noise's */
} Demapping;

/* Sums over the symbols. */
typedef struct {
    double variance; /* of the posterior; with `means` */
    double
        information; /* log2 of the sent symbol's posterior over its uniform prior; with `sent` */
} DemappedSums;

DemappedSums demap_symbols(const Demapping *demapping);

/* The sum of the binary entropies, in bits, that these LLRs stand for. `more` is added to them,
 * unless it is null. */
double llr_entropy(const float *llrs, const float *more, size_t count);

#endif
