/* The BCJR forward and backward recursions over short blocks, one a lane. */
#ifndef ISILAB_MODELS_BASELINES_POSTERIOR_KERNELS_H
#define ISILAB_MODELS_BASELINES_POSTERIOR_KERNELS_H

#include "models/baselines/forward_kernels.h"

enum { POSTERIOR_STEPS = 256 };

/* The first three and the observations are as in ForwardStep. Each block starts in state 0. */
typedef struct {
    size_t states;
    unsigned bits;
    const float *means;
    float (*observations)[TRELLIS_LANES]; /* a step */
    float (*work)[TRELLIS_LANES];         /* (POSTERIOR_STEPS + 2) times the states */
    float (*odds)[TRELLIS_LANES];         /* gets each step's levels' posteriors, unscaled */
} Posteriors;

void trellis_posteriors(const Posteriors *posteriors);

#endif
