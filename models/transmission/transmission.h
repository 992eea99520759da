/* Samples on their way through the whole link: transmitter, channel and receiver. */
#ifndef ISILAB_MODELS_TRANSMISSION_TRANSMISSION_H
#define ISILAB_MODELS_TRANSMISSION_TRANSMISSION_H

#include "models/receiver/receiver.h"
#include "models/transmitter/transmitter.h"

/* The link's equaliser, designed. Any number of threads may use it. */
typedef struct {
    const Link *link; /* borrowed */
    void *design;
} Receiver;

/* For `count` layers from `first` on. Close it whether this succeeds or not. */
Status receiver_open(Receiver *receiver, const Link *link, size_t first, size_t count,
                     const Cancel *cancel);
void receiver_close(Receiver *receiver);

/* A workspace for one thread. */
typedef struct {
    Transmitter transmitter;
    Passage passage;
    void *equaliser;
} Transmission;

/* Null if memory is short. */
Transmission *transmission_create(const Receiver *receiver, Span span);
void transmission_destroy(Transmission *transmission);

/* Draws the noise, the fades and the bits, which depend on the seed and the index alone. */
void transmission_draw(Transmission *transmission, uint64_t seed, uint64_t index);

Status transmission_run(Transmission *transmission, Decider *decider, const Cancel *cancel);

#endif
