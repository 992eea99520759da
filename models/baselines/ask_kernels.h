/* Soft decisions on ASK symbols in Gaussian noise. The bits of a run of symbols are stored plane by
 * plane: all the first bits, then all the second ones, and so on. */
#ifndef ISILAB_MODELS_BASELINES_ASK_KERNELS_H
#define ISILAB_MODELS_BASELINES_ASK_KERNELS_H

#include <stddef.h>

typedef struct {
    unsigned bits;
    size_t count;
    const float *estimates, *variances;
    const float *priors; /* LLRs; may be null */
    float *llrs;         /* gets what the estimates add to those; may be null */
    const float *sent;   /* may be null */
} Demapping;

/* With `sent`, returns the sum of log2 of each sent symbol's posterior over its uniform prior. */
double ask_demap(const Demapping *demapping);

/* The symbols' means from their bits' LLRs. Returns the sum of their variances. */
double ask_soften(unsigned bits, size_t count, const float *llrs, float *means);

#endif
