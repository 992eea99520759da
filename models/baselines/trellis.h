/* The information rate of i.i.d. uniform ASK on the ISI channel, which is what the optimal (BCJR)
 * receiver achieves. It is measured on simulated samples. */
#ifndef ISILAB_MODELS_BASELINES_TRELLIS_H
#define ISILAB_MODELS_BASELINES_TRELLIS_H

#include "models/baselines/forward_kernels.h"
#include "models/channel/channel.h"

#include <stdint.h>

enum { TRELLIS_MAX_STATE_BITS = 12, TRELLIS_BLOCK_LENGTH = 2048 };

typedef struct Trellis Trellis;

/* log2 of the number of states for 2^bits levels. Zero taps at either end need none. */
size_t trellis_state_bits(const Taps *taps, unsigned bits);

/* STATUS_INVALID for complex taps, or past TRELLIS_MAX_STATE_BITS. The caller destroys *trellis;
 * any number of threads may use it. */
Status trellis_create(const Channel *channel, unsigned bits, Trellis **trellis);
void trellis_destroy(Trellis *trellis);

/* Simulates batch `index` of independent blocks, and gives each one's estimate in bit/use. */
Status trellis_run(const Trellis *trellis, uint64_t seed, uint64_t index, const StopFlag *stop,
                   double rates[TRELLIS_LANES]);

enum { TRELLIS_PASS_SYMBOLS = 176 };

/* The same for one forward and backward pass, after which each symbol is decoded on its own. Adds
 * to *errors how many of the TRELLIS_PASS_SYMBOLS in each lane it gets wrong. */
Status trellis_run_once(const Trellis *trellis, uint64_t seed, uint64_t index,
                        double rates[TRELLIS_LANES], uint64_t *errors);

#endif
