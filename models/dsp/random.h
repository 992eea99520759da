/* The source of the simulations' random numbers.
 *
 * The generator is Blackman and Vigna's xoshiro256++. GSL's own generators take only 32 bits of a
 * seed and are slow to start, and a simulation starts a new stream for every block. */
#ifndef ISILAB_MODELS_DSP_RANDOM_H
#define ISILAB_MODELS_DSP_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state[4];
} Random;

/* What a stream of random numbers is for, so that no two uses share one. */
typedef enum {
    STREAM_RATES = 0x00,        /* the transmissions on which rates are measured */
    STREAM_TRIALS = 0x20,       /* those that only serve to choose a code */
    STREAM_INTERLEAVERS = 0x40, /* one for each layer */
    STREAM_INFORMATION = 0x80,  /* the information bits of each frame */
    STREAM_FRAMES = 0xc0        /* the noise, fades and other bits of each frame */
} StreamKind;

static inline uint64_t random_stream(StreamKind kind, uint64_t index) {
    return ((uint64_t)kind << 56) + index;
}

/* Every (seed, stream) pair gives its own independent sequence. */
Random random_start(uint64_t seed, uint64_t stream);

uint64_t random_next(Random *random);

/* Uniform on [0, 1). */
double random_uniform(Random *random);

/* The numbers below `count`, in random order. */
void random_permutation(Random *random, uint32_t *values, size_t count);

/* Writes `count` words of random bits. `count` is even. */
void random_fill_words(Random *random, uint32_t *words, size_t count);

#endif
