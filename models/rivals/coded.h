/* A frame of a rival: one binary codeword, interleaved over all the bits of all its slots. A rival
 * that can refine its estimates takes turns with the decoder. */
#ifndef ISILAB_MODELS_RIVALS_CODED_H
#define ISILAB_MODELS_RIVALS_CODED_H

#include "models/ldpc/decoder.h"
#include "models/rivals/rival.h"

/* A workspace for one thread. */
typedef struct {
    Station station;
    const Code *code;       /* borrowed; its block is modem_bits */
    const uint32_t *places; /* borrowed: a permutation of as many */
    Decoder *decoder;
    uint8_t *sent, *decided, *bits;
    float *llrs, *priors, *means;
} RivalFrame;

typedef struct {
    bool is_lost;
    size_t passes, iterations; /* of the equaliser, and of the decoder */
    double sinr;               /* in the last pass; NaN where the slots differ */
} RivalOutcome;

/* Close it whether this succeeds or not. */
Status rival_frame_open(RivalFrame *frame, const Modem *modem, const Code *code,
                        const uint32_t *places);
void rival_frame_close(RivalFrame *frame);

typedef struct {
    uint64_t seed, index;
    Schedule schedule; /* a turbo equaliser's decoder is always layered */
    size_t iterations;
    const Cancel *cancel;
} FrameOrder;

Status rival_frame_run(RivalFrame *frame, FrameOrder order, RivalOutcome *outcome);

/* What a bit carries on average, each on its own, in a transmission that has been run. It needs
 * `llrs` with room for modem_bits. */
double station_bit_rate(const Station *station, float *llrs);

#endif
