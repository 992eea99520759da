/* The two kinds of decider. */
#ifndef ISILAB_MODELS_RECEIVER_DECIDERS_H
#define ISILAB_MODELS_RECEIVER_DECIDERS_H

#include "models/ldpc/decoder.h"
#include "models/receiver/receiver.h"
#include "models/transmitter/encoding.h"

/* As in the paper's rate analysis, every layer counts as correctly decoded: it gives the sent bits,
 * and measures R = 1 - E log2(1 + e^-L) on the way. */
typedef struct {
    Decider decider;
    const Transmitter *transmitter;
    size_t floats;       /* that it measures, from the start; a multiple of 32 */
    double *information; /* for each layer, the sums over the real and over the imaginary parts */
} Meter;

Meter meter_of(const Transmitter *transmitter, size_t floats, double *information);

typedef struct {
    Schedule schedule;
    size_t iterations;
    bool has_genie; /* cancel the sent bits instead of the decisions */
} DecoderOptions;

/* Decodes each layer, and gives its own hard decisions, right or wrong. */
typedef struct {
    Decider decider;
    const Transmitter *transmitter; /* for the bits outside the codeword, and the genie */
    DecoderOptions options;
    const Cancel *cancel;
    Codewords decoded;
    uint32_t *iterations; /* a layer */
    uint32_t *bits;
    Decoder *decoder;
} Decoding;

/* Close it whether this succeeds or not. */
bool decoding_open(Decoding *decoding, const Transmitter *transmitter, const Codebook *codebook,
                   DecoderOptions options, const Cancel *cancel);
void decoding_close(Decoding *decoding);

#endif
