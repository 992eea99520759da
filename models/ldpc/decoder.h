/* Decodes an LDPC code by the sum-product algorithm, which is also called belief propagation. */
#ifndef ISILAB_MODELS_LDPC_DECODER_H
#define ISILAB_MODELS_LDPC_DECODER_H

#include "models/dsp/units.h"
#include "models/ldpc/code.h"

/* Under the layered schedule a check sees what earlier checks found in the same iteration, which
 * about halves the iterations. */
typedef enum { SCHEDULE_LAYERED, SCHEDULE_FLOODING } Schedule;

/* A workspace for one thread. */
typedef struct {
    const DecoderKernels *kernels;
    /* These have an entry for each column. Inside the decoder an LLR is kept in the form that its
     * kernels need: in bits, with the sign bit set for a 1, and in all but the first as an integer.
     */
    float *channel;
    int16_t *channel_llrs;
    int16_t *llrs;                         /* after a run, the posterior */
    int16_t *beliefs, *messages, *scratch; /* as CheckGroups lays them out */
    int16_t *hidden;                       /* the beliefs that a group's missing edges would have */
} Decoder;

/* For any of these codes, some of which may be null. Null if memory is short. */
Decoder *decoder_create(const Code *const *codes, size_t count);
void decoder_destroy(Decoder *decoder);

/* Takes the channel's LLRs. That of the codeword's bit i is number interleaver[i]. */
void decoder_set_llrs(Decoder *decoder, const Code *code, Llrs llrs, const uint32_t *interleaver);

/* Stops as soon as the decisions form a codeword, or the beliefs no longer move. Writes a byte for
 * each column, whether they do or not, and returns the iterations that it took. *is_solved, which
 * may be null, says whether they do. */
size_t decoder_run(Decoder *decoder, const Code *code, Schedule schedule, size_t most_iterations,
                   const StopFlag *stop, uint8_t *word, bool *is_solved);

/* Continues a layered run with the channel LLRs that have been set since. */
size_t decoder_resume(Decoder *decoder, const Code *code, size_t most_iterations,
                      const StopFlag *stop, uint8_t *word, bool *is_solved);

/* After either: writes what the checks add to the channel's LLR of each bit, in the order of
 * decoder_set_llrs. */
void decoder_extrinsic(const Decoder *decoder, const Code *code, const uint32_t *interleaver,
                       float *llrs);

#endif
