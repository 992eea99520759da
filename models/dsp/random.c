#include "models/dsp/random.h"

/* The SplitMix64 finaliser: a bijection in which every input bit reaches every output bit. */
static uint64_t scramble(uint64_t value) {
    value += UINT64_C(0x9e3779b97f4a7c15);
    value = (value ^ (value >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ (value >> 27)) * UINT64_C(0x94d049bb133111eb);
    return value ^ (value >> 31);
}

Random random_start(uint64_t seed, uint64_t stream) {
    /* Feistel rounds: each word depends on both inputs, and any two in a row determine them. */
    Random random;
    uint64_t older = seed;
    uint64_t newer = stream ^ scramble(seed);
    for (size_t i = 0; i < 4; i++) {
        random.state[i] = older ^ scramble(newer);
        older = newer;
        newer = random.state[i];
    }
    return random;
}

static uint64_t rotate_left(uint64_t value, unsigned bits) {
    return (value << bits) | (value >> (64 - bits));
}

uint64_t random_next(Random *random) {
    uint64_t *state = random->state;
    const uint64_t output = rotate_left(state[0] + state[3], 23) + state[0];
    const uint64_t shifted = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate_left(state[3], 45);
    return output;
}

double random_uniform(Random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

void random_permutation(Random *random, uint32_t *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t other = random_next(random) % (i + 1);
        values[i] = other < i ? values[other] : 0;
        values[other] = (uint32_t)i;
    }
}

void random_fill_words(Random *random, uint32_t *words, size_t count) {
    Random local = *random; /* stays in registers */
    for (size_t i = 0; i < count; i += 2) {
        const uint64_t pair = random_next(&local);
        words[i] = (uint32_t)pair;
        words[i + 1] = (uint32_t)(pair >> 32);
    }
    *random = local;
}
