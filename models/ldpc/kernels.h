/* One iteration of sum-product decoding in 16-bit integers, on 32 checks at a time. Every
 * instruction set gives the same bits. */
#ifndef ISILAB_MODELS_LDPC_KERNELS_H
#define ISILAB_MODELS_LDPC_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An LLR is positive for a 0. A check's message is at most 16 bits. */
enum { CHECK_LANES = 32, LLR_UNITS_PER_BIT = 128, CERTAIN_LLR = INT16_MAX };

/* See bundles.h. Each pointer is aligned to 64 bytes. */
typedef struct {
    size_t groups;
    const uint8_t *degrees;
    const uint32_t *links;
    int16_t *messages; /* an edge: from the check to the bit */
    int16_t *beliefs;
} DecoderPass;

/* The three that update return whether the signs of the beliefs, as they were, satisfy every check;
 * the first two also that none has changed. */
typedef struct {
    const char *name;
    size_t column_stride; /* of a lifted code's beliefs: 32, or 64 with each column twice over */
    bool (*lifted)(const DecoderPass *pass);
    bool (*scattered)(const DecoderPass *pass);
    bool (*update)(const int16_t *beliefs, int16_t *messages, size_t degree); /* one bundle */
    void (*quantise)(const float *bits, size_t count, int16_t *llrs);
    uint64_t (*strength)(const int16_t *llrs, size_t count); /* the sum of their sizes */
} DecoderKernels;

/* The sets that this processor can run, fastest first from rank 0. Null past the last. */
const DecoderKernels *decoder_kernels(size_t rank);

#endif
