/* Sum-product decoding. */
#ifndef ISILAB_MODELS_LDPC_DECODER_H
#define ISILAB_MODELS_LDPC_DECODER_H

#include "models/ldpc/code.h"

/* Under the layered schedule a check sees what earlier checks found in the same iteration, which
 * about halves the iterations. */
typedef enum { SCHEDULE_LAYERED, SCHEDULE_FLOODING } Schedule;

/* A workspace for one thread. */
typedef struct {
    const DecoderKernels *kernels;
    float *channel; /* the caller's input: an LLR in bits, positive for a 0, for each column */
    int16_t *heard, *llrs; /* a column: the channel's LLR, and after a run the belief */
    int16_t *beliefs, *messages;
    int32_t *sums; /* for flooding */
} Decoder;

/* For any of these codes, some of which may be null. Null if memory is short. */
Decoder *decoder_create(const Code *const *codes, size_t count);
void decoder_destroy(Decoder *decoder);

/* Fills the channel from the LLRs of the bits as they were sent: `scale` times the values at these
 * places. */
void decoder_listen(Decoder *decoder, const Code *code, const float *values, const uint32_t *places,
                    float scale);

/* Stops as soon as the decisions form a codeword, or the beliefs no longer move. Writes a byte for
 * each column, whether they do or not, and returns the iterations that it took. *is_solved, which
 * may be null, says whether they do. */
size_t decoder_run(Decoder *decoder, const Code *code, Schedule schedule, size_t most_iterations,
                   const Cancel *cancel, uint8_t *word, bool *is_solved);

/* Goes on from a layered run, with what the channel says now. */
size_t decoder_resume(Decoder *decoder, const Code *code, size_t most_iterations,
                      const Cancel *cancel, uint8_t *word, bool *is_solved);

/* After either: what the checks say of a column, as an LLR in bits. */
static inline float decoder_finding(const Decoder *decoder, size_t column) {
    return (float)(decoder->llrs[column] - decoder->heard[column]) / LLR_UNITS_PER_BIT;
}

#endif
