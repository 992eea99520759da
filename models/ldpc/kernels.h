/* One iteration of sum-product decoding, sixteen checks at a time. */
#ifndef ISILAB_MODELS_LDPC_KERNELS_H
#define ISILAB_MODELS_LDPC_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CHECK_LANES = 16 };

/* A bundle is CHECK_LANES checks that have no bit in common. Its edges are stored first edge of
 * every lane, then second edge of every lane, and so on. LLRs are in bits, positive for a 0. */
typedef struct {
    size_t bundles;
    const uint8_t *degrees; /* a bundle */
    const uint32_t *bits;   /* an edge */
    float *messages;        /* an edge: from the check to the bit */
    float *beliefs;         /* a bit */
    float *next_beliefs; /* for flooding, gets the messages added; null for the layered schedule */
} DecoderPass;

/* Returns whether the signs of the beliefs, as they were, satisfy every check; under the layered
 * schedule, also that none has changed. */
typedef bool (*DecoderKernel)(const DecoderPass *pass);

/* Fastest first from rank 0. Null past the last. */
DecoderKernel decoder_kernel(size_t rank);

#endif
