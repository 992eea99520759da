/* Measures the information rate of i.i.d. uniform ASK on the ISI channel by simulation. This is
 * what the optimal (BCJR) receiver achieves. */
#ifndef ISILAB_MODELS_BASELINES_TRELLIS_H
#define ISILAB_MODELS_BASELINES_TRELLIS_H

#include "models/channel/channel.h"

/* A batch has TRELLIS_LANES blocks. */
enum { TRELLIS_MAX_STATE_BITS = 12, TRELLIS_LANES = 16, TRELLIS_BLOCK_LENGTH = 2048 };
enum { POSTERIOR_STEPS = 256, TRELLIS_PASS_SYMBOLS = 176 };

typedef struct Trellis Trellis;

/* log2 of the number of states for 2^bits levels. Zero taps at either end need none, and neither do
 * the faint ends of a whitened channel, which count as noise. */
size_t trellis_state_bits(const Channel *channel, unsigned bits);

/* STATUS_INVALID for complex taps, or past TRELLIS_MAX_STATE_BITS. The caller destroys *trellis;
 * any number of threads may use it. */
Status trellis_create(const Channel *channel, unsigned bits, Trellis **trellis);
void trellis_destroy(Trellis *trellis);

/* Simulates batch `index` of independent blocks, and gives each one's estimate in bit/use. */
Status trellis_joint_rates(const Trellis *trellis, uint64_t seed, uint64_t index,
                           const StopFlag *stop, double rates[TRELLIS_LANES]);

/* The same for one forward and backward pass, after which each symbol is decoded on its own. Adds
 * to *errors how many of the TRELLIS_PASS_SYMBOLS in each block it gets wrong. */
Status trellis_symbolwise_rates(const Trellis *trellis, uint64_t seed, uint64_t index,
                                double rates[TRELLIS_LANES], uint64_t *errors);

/* One step of the forward recursion, for one block in each lane of a vector. */
typedef struct {
    size_t states;
    unsigned bits; /* per symbol. Branch b leaves state b >> bits and enters state b % states. */

    /* Scaled so that a branch's likelihood is 2^-(observation - mean)^2. */
    const float *means;        /* for each branch */
    const float *observations; /* for each lane */

    const float *from; /* for each state and lane; `scales` makes each lane's sum 1 */
    const float *scales;
    float *to;
    float *sums; /* of `to`, for each lane */
} ForwardStep;

typedef void (*ForwardKernel)(const ForwardStep *step);

/* The kernel for each instruction set, fastest first from rank 0. Null past the last. */
ForwardKernel trellis_kernel(size_t rank);

/* The forward and backward recursions over short blocks, one in each lane, which start in state 0.
 * The first four members are as in ForwardStep. */
typedef struct {
    size_t states;
    unsigned bits;
    const float *means;
    float (*observations)[TRELLIS_LANES]; /* for each step */
    float (*work)[TRELLIS_LANES];         /* (POSTERIOR_STEPS + 2) times the states */
    float (*posteriors)[TRELLIS_LANES];   /* output: for each step and level, unscaled */
} BcjrPass;

void trellis_posteriors(const BcjrPass *pass);

#endif
