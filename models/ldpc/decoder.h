/* Sum-product decoding. */
#ifndef ISILAB_MODELS_LDPC_DECODER_H
#define ISILAB_MODELS_LDPC_DECODER_H

#include "models/ldpc/code.h"

/* Under the layered schedule a check sees what earlier checks found in the same iteration, which
 * about halves the iterations. */
typedef enum { SCHEDULE_LAYERED, SCHEDULE_FLOODING } Schedule;

/* A workspace for one thread. */
typedef struct {
    DecoderKernel kernel;
    float *channel; /* the caller's input: an LLR in bits, positive for a 0, for each column */
    float *beliefs, *next_beliefs, *messages;
} Decoder;

/* For codes of up to this many columns and bundled edges. Null if memory is short. */
Decoder *decoder_create(size_t columns, size_t edges);
void decoder_destroy(Decoder *decoder);

/* Stops as soon as the decisions form a codeword, or the beliefs no longer move. Writes a byte for
 * each column, whether they do or not, and returns the iterations that it took. */
size_t decoder_run(Decoder *decoder, const Code *code, Schedule schedule, size_t most_iterations,
                   const Cancel *cancel, uint8_t *word);

#endif
