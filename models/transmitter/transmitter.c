#include "models/transmitter/transmitter.h"

#include "models/signal/dft.h"
#include "models/signal/kernels.h"

#include <stdlib.h>
#include <string.h>

bool transmitter_open(Transmitter *transmitter, const Link *link, Span span) {
    const size_t floats = span_floats(span);
    *transmitter =
        (Transmitter){.link = link,
                      .floats = floats,
                      .bits = calloc(link->layers * floats / 32 + 1, sizeof(uint32_t)),
                      .signal = signal_new(floats),
                      .pilots = calloc(link->pilots > 0 ? floats / 2 : 1, sizeof(uint32_t))};
    for (uint32_t k = 0; transmitter->pilots != NULL && k < floats / 2; k++)
        if (link_is_pilot(link, k))
            transmitter->pilots[transmitter->pilot_count++] = k;
    return transmitter->bits && transmitter->signal && transmitter->pilots;
}

void transmitter_close(Transmitter *transmitter) {
    free(transmitter->bits);
    free(transmitter->signal);
    free(transmitter->pilots);
}

void transmitter_draw(Transmitter *transmitter, Random *random) {
    const size_t words = transmitter->link->layers * transmitter->floats / 32;
    random_fill_words(random, transmitter->bits, words + words % 2);
}

/* A pilot is 1 + j, which has the power of a data symbol. */
float *transmitter_map_and_sum(Transmitter *transmitter) {
    float *signal = memset(transmitter->signal, 0, transmitter->floats * sizeof(float));
    for (size_t m = 0; m < transmitter->link->layers; m++)
        kernels_get(0)->add_symbols(transmitter_bits(transmitter, m),
                                    link_amplitude(transmitter->link, m), transmitter->floats,
                                    signal);
    for (size_t i = 0; i < transmitter->pilot_count; i++)
        signal[2 * transmitter->pilots[i]] = signal[2 * transmitter->pilots[i] + 1] = 1.0F;
    return signal;
}
