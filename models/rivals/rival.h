/* The classical ways through an ISI channel. Each turns it into slots: an ASK symbol goes in, and
 * comes out with noise of a known variance added. Measuring and coding those is common to all. */
#ifndef ISILAB_MODELS_RIVALS_RIVAL_H
#define ISILAB_MODELS_RIVALS_RIVAL_H

#include "models/channel/passage.h"
#include "models/equaliser/lmmse.h"
#include "models/rivals/ask.h"

typedef struct {
    Window window; /* on the channel itself, with no shaping filter */
    unsigned bits; /* of a symbol; 0 for the best */
    bool is_coded;
    size_t dimensions; /* real ones that a transmission may take; 0 for any number */
} RivalRequest;

/* Slots with the same number of bits, which is the group's place plus 1, lie together. */
typedef struct {
    size_t first, count;
} SlotGroup;

typedef struct Rival Rival;

/* A rival's design. Immutable, and then usable from any number of threads. */
typedef struct {
    const Rival *rival;
    Window window;
    Span span;
    SlotGroup groups[MOST_ASK_BITS];
    float *variances;  /* a slot; there is room for a slot for each float of the span */
    double dimensions; /* real ones that a transmission is charged */

    unsigned bits;     /* the most in any slot */
    double sinr;       /* unbiased; NaN where the slots differ */
    double noise_gain; /* of a linear filter; otherwise NaN */
    double operations; /* multiply-adds for a channel use, in one pass */
    size_t carriers, prefix;

    float *filter; /* the DFT of a filter, over a block; or an OFDM carrier's amplitude and gain */
    float *feedback_spectrum, *feedback; /* the second from lag 1 on */
    size_t feedback_length;
    uint32_t *places; /* for OFDM: a slot's float among all the carriers */
} Modem;

/* A workspace for one thread. */
typedef struct {
    const Modem *modem;
    Passage passage;
    Dft dft; /* of the carriers */
    Lmmse *lmmse;
    float *symbols, *estimates, *variances; /* a slot */
    float *signal;                          /* x */
    float *scratch[3];                      /* each as long as the signal */
    const float *decided_from; /* what real decisions are taken on: mostly the estimates */
} Station;

struct Rival {
    Status (*design)(const RivalRequest *request, Modem *modem);
    void (*send)(Station *station);    /* from the symbols to the signal; null if they are it */
    void (*receive)(Station *station); /* from the passage to the estimates */

    /* Receives again, given each symbol's mean and their mean variance. Null if it cannot. */
    Status (*refine)(Station *station, const float *means, double variance);
};

extern const Rival ZERO_FORCING, LINEAR_MMSE, DECISION_FEEDBACK, OFDM, TURBO;

/* What OFDM costs with a prefix of this length, at its usual size. */
double ofdm_operations(const Channel *channel, size_t prefix);

/* Close each whether it opens or not. */
Status modem_open(Modem *modem, const Rival *rival, const RivalRequest *request);
void modem_close(Modem *modem);
Status station_open(Station *station, const Modem *modem);
void station_close(Station *station);

/* In all slots of a transmission. */
size_t modem_bits(const Modem *modem);

/* Random symbols and noise, which depend on the seed and the index alone. The caller may then
 * change the symbols. */
void station_draw(Station *station, uint64_t seed, uint64_t index);

/* Leaves the signal as it was sent, and the estimates. */
void station_run(Station *station);

/* Of one transmission; the rate is in bits a channel use, symbol by symbol. */
typedef struct {
    double rate;
    size_t slots, errors;
} Score;

Score station_score(const Station *station);

#endif
