/* The paper's transmitter: x(k) is the sum of the layers' +-sqrt(P_m), with any pilots in place. */
#ifndef ISILAB_MODELS_TRANSMITTER_TRANSMITTER_H
#define ISILAB_MODELS_TRANSMITTER_TRANSMITTER_H

#include "models/link/link.h"

/* A workspace for one thread. */
typedef struct {
    const Link *link; /* borrowed */
    size_t floats;    /* of a signal, and bits of a layer */
    uint32_t *bits;   /* layer by layer, lowest bit first; a 1 is sent as + */
    float *signal;    /* x */
    uint32_t *pilots; /* their symbols */
    size_t pilot_count;
} Transmitter;

/* Close it whether this succeeds or not. */
bool transmitter_open(Transmitter *transmitter, const Link *link, Span span);
void transmitter_close(Transmitter *transmitter);

static inline uint32_t *transmitter_bits(const Transmitter *transmitter, size_t layer) {
    return transmitter->bits + layer * (transmitter->floats / 32);
}

/* Random bits for every layer, which the caller may then change. */
void transmitter_draw(Transmitter *transmitter, Random *random);

/* Returns the signal. The shaping filter is applied with the channel, as Link.shaped. */
float *transmitter_map_and_sum(Transmitter *transmitter);

#endif
