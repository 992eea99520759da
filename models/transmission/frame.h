/* A frame: one codeword of every layer, sent and decoded. */
#ifndef ISILAB_MODELS_TRANSMISSION_FRAME_H
#define ISILAB_MODELS_TRANSMISSION_FRAME_H

#include "models/receiver/deciders.h"
#include "models/transmission/transmission.h"

typedef struct {
    uint32_t bit_errors; /* among the information bits */
    uint32_t iterations;
} LayerOutcome;

/* A workspace for one thread. */
typedef struct {
    Transmission *transmission;
    Codewords sent;
    Decoding decoding;
} Frame;

/* Null if memory is short. */
Frame *frame_create(const Receiver *receiver, const Codebook *codebook, DecoderOptions options,
                    const Cancel *cancel);
void frame_destroy(Frame *frame);

/* All that is random depends on the seed and the index alone. The caller may then change the
 * information in `sent`. */
void frame_draw(Frame *frame, uint64_t seed, uint64_t index);

/* Writes an outcome for each layer. */
Status frame_run(Frame *frame, LayerOutcome *outcomes);

#endif
