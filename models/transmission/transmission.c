#include "models/transmission/transmission.h"

#include <stdlib.h>

Status receiver_open(Receiver *receiver, const Link *link, size_t first, size_t count,
                     const Cancel *cancel) {
    *receiver = (Receiver){.link = link};
    return link->equaliser->design != NULL
               ? link->equaliser->design(link, first, count, cancel, &receiver->design)
               : STATUS_OK;
}

void receiver_close(Receiver *receiver) {
    free(receiver->design);
}

Transmission *transmission_create(const Receiver *receiver, Span span) {
    const Link *link = receiver->link;
    Transmission *self = calloc(1, sizeof *self);
    if (self != NULL && transmitter_open(&self->transmitter, link, span) &&
        passage_open(&self->passage, link->shaped, span))
        self->equaliser = link->equaliser->create(link, receiver->design, &self->passage);
    if (self != NULL && self->equaliser != NULL)
        return self;
    transmission_destroy(self);
    return NULL;
}

void transmission_destroy(Transmission *transmission) {
    if (transmission == NULL)
        return;
    free(transmission->equaliser);
    passage_close(&transmission->passage);
    transmitter_close(&transmission->transmitter);
    free(transmission);
}

void transmission_draw(Transmission *transmission, uint64_t seed, uint64_t index) {
    Random random = random_start(seed, index);
    passage_draw(&transmission->passage, &random);
    transmitter_draw(&transmission->transmitter, &random);
}

Status transmission_run(Transmission *transmission, Decider *decider, const Cancel *cancel) {
    float *sent = transmitter_map_and_sum(&transmission->transmitter);
    passage_send(&transmission->passage, sent);
    return receive(transmission->transmitter.link->equaliser, transmission->equaliser, decider,
                   cancel);
}
