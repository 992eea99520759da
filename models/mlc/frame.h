/* A frame: one codeword of every layer, encoded, sent through a modem and decoded. A baseline has
 * one layer. Sent bits that belong to no codeword are known to the receiver, as those of the next
 * frame would be. */
#ifndef ISILAB_MODELS_MLC_FRAME_H
#define ISILAB_MODELS_MLC_FRAME_H

#include "models/ldpc/decoder.h"
#include "models/ldpc/layer_code.h"
#include "models/mlc/modem.h"

/* With soft feedback a decoder takes a few iterations in each pass, and goes on from there. */
typedef struct {
    Schedule schedule; /* with several passes it is always layered */
    size_t iterations; /* the most that a decoder may take in all */
    size_t passes;     /* the most that a frame may take; more than 1 needs soft feedback */
    bool has_genie;    /* cancel the sent bits instead of the decisions */
} DecoderOptions;

/* What became of one layer's codeword. */
typedef struct {
    uint32_t bit_errors; /* among the information bits */
    uint32_t iterations; /* over all passes */
    uint32_t passes;     /* until it was done */
    float sinr;          /* the modem's, in the last of those */
} LayerOutcome;

/* A workspace for one thread. */
typedef struct Frame Frame;

/* Takes over the modem, also on failure, and borrows the codebook. Null if the modem is null or
 * memory is short. */
Frame *frame_create(Modem *modem, const Codebook *codebook, DecoderOptions options,
                    const StopFlag *stop);
void frame_destroy(Frame *frame);

/* All that is random depends on the seed and the index alone. The caller may then change the
 * information bits. */
void frame_draw(Frame *frame, uint64_t seed, uint64_t index);
void frame_set_information(Frame *frame, size_t layer, size_t bit, bool value);

/* Writes an outcome for each layer. */
Status frame_run(Frame *frame, LayerOutcome *outcomes);
bool frame_decoded_information(const Frame *frame, size_t layer, size_t bit);

#endif
