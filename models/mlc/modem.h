/* A transmitter, a channel and an equaliser as a code sees them: bits go in, and LLRs come out.
 * The layers are one kind (transmission.h) and the baselines another, so both are measured and
 * coded by the same functions. */
#ifndef ISILAB_MODELS_MLC_MODEM_H
#define ISILAB_MODELS_MLC_MODEM_H

#include "models/channel/channel.h"
#include "models/mlc/receiver.h"

/* A workspace for one thread. Each kind has one of these as its first member. */
typedef struct Modem Modem;
struct Modem {
    size_t layers;
    size_t length;              /* bits that each layer sends; a multiple of 32 */
    uint32_t *bits;             /* layer by layer, lowest bit first */
    ChannelState channel_state; /* has the received samples */
    double sinr; /* with soft feedback: that of the symbols' estimates in the latest pass */

    float *(*modulate)(Modem *self); /* returns the signal, which sending it uses up */
    const Equaliser *equaliser;
    void *workspace;             /* the equaliser's */
    void (*finish)(Modem *self); /* frees what the kind has added */
};

/* For a kind's constructor: makes room for the bits and the samples. False if memory is short. */
bool modem_open(Modem *modem, size_t layers, size_t length, const Channel *channel,
                BlockLayout layout);

/* Accepts null, and a modem whose constructor has failed half way. */
void modem_destroy(Modem *modem);

static inline uint32_t *modem_bits(const Modem *modem, size_t layer) {
    return modem->bits + layer * (modem->length / 32);
}

/* Draws the noise, the fades and the bits, which depend on the seed and the stream alone. The
 * caller may then change the bits. */
void modem_draw(Modem *modem, uint64_t seed, uint64_t stream);

/* Sends the bits through the channel and runs the receiver. */
Status modem_run(Modem *modem, Decider *decider, const StopFlag *stop);

#endif
