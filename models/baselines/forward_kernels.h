/* One step of the trellis' forward recursion, for several independent blocks side by side. */
#ifndef ISILAB_MODELS_BASELINES_FORWARD_KERNELS_H
#define ISILAB_MODELS_BASELINES_FORWARD_KERNELS_H

#include <stddef.h>

enum { TRELLIS_LANES = 16 };

typedef struct {
    size_t states;
    unsigned bits; /* a symbol. Branch b leaves state b >> bits and enters state b % states. */

    /* Scaled so that a branch's likelihood is 2^-(observation - mean)^2. */
    const float *means;        /* a branch */
    const float *observations; /* a lane */

    const float *from; /* a state and lane; `scales` makes each lane's sum 1 */
    const float *scales;
    float *to;
    float *sums; /* of `to`, a lane */
} ForwardStep;

typedef void (*ForwardKernel)(const ForwardStep *step);

/* Fastest first from rank 0. Null past the last. */
ForwardKernel trellis_kernel(size_t rank);

#endif
