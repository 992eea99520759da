/* The classical ways through an ISI channel, which the layers are compared with. Each turns the
 * channel into slots: an ASK symbol goes in, and comes out with noise of a known variance added.
 * Mapping, demapping and measuring are common to all.
 *
 * A new baseline is one file that defines a Baseline, and one row in src/studies/schemes.c. */
#ifndef ISILAB_MODELS_BASELINES_BASELINE_H
#define ISILAB_MODELS_BASELINES_BASELINE_H

#include "models/baselines/operations.h"
#include "models/equaliser/soft_canceller.h"
#include "models/ldpc/rate_rule.h"
#include "models/mlc/modem.h"
#include "models/mlc/soft_demapper.h"

typedef struct {
    FilterSpec spec; /* on the channel itself, with no shaping filter */
    unsigned bits;   /* of a symbol; 0 for the best */

    /* Null for ideal codes. Otherwise a transmission is one codeword, and may take as many real
     * dimensions as `code->block`, which is what a frame of the layers takes. */
    const RateRequest *code;
    const StopFlag *stop;
} BaselineRequest;

/* Slots with the same number of bits lie together. */
typedef struct {
    size_t first, count;
} SlotGroup;

typedef struct Baseline Baseline;

/* Immutable once it is made, and then usable from any number of threads. */
typedef struct {
    const Baseline *baseline;
    FilterSpec spec;
    BlockLayout layout;
    SlotGroup groups[MOST_ASK_BITS]; /* of 1 bit, of 2 bits, and so on */
    float *variances;       /* of each slot's noise; it has room for each float of the span */
    double dimensions;      /* real ones that a transmission is charged */
    unsigned bits;          /* the most in any slot */
    double sinr;            /* unbiased; NaN where the slots differ */
    float modulus;          /* at which a precoder's levels repeat; otherwise 0 */
    double highest_sinr;    /* of any slot */
    double symbol_snr;      /* a sent symbol's mean received energy over the noise variance */
    BitChannel bit_channel; /* with a real code */

    /* What its cost is counted from: the length of its filter or FFT, and the channel's taps that
     * it has to cancel or cover. */
    double length;
    SignificantTaps taps;

    bool transmitter_knows_channel; /* and not only the SNR and the rates */
    size_t carriers;                /* 0 for a single carrier */
    char note[48];                  /* what else is worth knowing about it, such as "size 512+9" */
    void *details;                  /* the baseline's own, in one allocation */
} BaselineDesign;

/* A baseline's modem, which has one layer: its slots' bits, group by group and plane by plane. */
typedef struct {
    Modem modem;
    const BaselineDesign *design;
    float *symbols, *estimates, *variances; /* a slot; the symbols past the slots are random too */
    float *scratch[3];         /* each as long as the signal; they lie one after another */
    const float *decided_from; /* what uncoded decisions are taken on: mostly the estimates */
    Dft dft;                   /* of the carriers */

    float *llrs;

    /* With soft feedback. */
    SoftCanceller canceller;
    SoftSymbols soft;
} BaselineWorkspace;

struct Baseline {
    Status (*design)(const BaselineRequest *request, BaselineDesign *design);

    /* From the symbols to the signal. Null if they are the signal. */
    void (*send)(BaselineWorkspace *workspace, float *signal);

    /* From the received samples to the estimates. */
    void (*receive)(BaselineWorkspace *workspace);

    /* For one pass, from these members of a design. */
    double (*operations)(const Channel *channel, double length, SignificantTaps taps,
                         unsigned bits);

    bool is_precoded;        /* the receiver sees its symbols through a modulo */
    bool has_soft_feedback;  /* its frames go through a SoftCanceller, pass after pass */
    bool needs_no_whitening; /* its design is on the physical channel */
    bool needs_sent_symbols; /* which no code could supply in time, so it runs no frames */
};

/* Those that the eye diagram and the tests use directly. */
extern const Baseline ZERO_FORCING, LINEAR_MMSE, DECISION_FEEDBACK, OFDM, TURBO;

/* Close it whether this succeeds or not. */
Status baseline_design_open(BaselineDesign *design, const Baseline *baseline,
                            const BaselineRequest *request);
void baseline_design_close(BaselineDesign *design);

/* In all slots of a transmission. */
size_t baseline_bits(const BaselineDesign *design);

/* For a design to choose its orders by: the information bits that a codeword of `block` bits gets
 * through this channel. If the user's fixed rate is too high for it, that is less than 1. */
double baseline_deliverable_bits(const RateRequest *code, BitChannel channel, size_t block);

/* A BaselineWorkspace that borrows the design. Null if memory is short. */
Modem *baseline_create(const BaselineDesign *design);

/* Of one transmission with no code; the rate is in bits a channel use, symbol by symbol. */
typedef struct {
    double rate;
    size_t slots, errors;
} BaselineScore;

/* Sends and receives a transmission that has been drawn. */
BaselineScore baseline_measure(Modem *modem);

#endif
