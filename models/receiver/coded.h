/* The whole link with real codes. Each layer is encoded and interleaved; each stage decodes its
 * LLRs and cancels its own hard decisions, right or wrong. */
#ifndef ISILAB_MODELS_RECEIVER_CODED_H
#define ISILAB_MODELS_RECEIVER_CODED_H

#include "models/ldpc/decoder.h"
#include "models/receiver/receiver.h"

/* Everything in it is borrowed. */
typedef struct {
    size_t block;
    const Code *const *codes;     /* a layer; null for one that sends bits the receiver knows */
    const uint32_t *interleavers; /* `block` positions for each layer */
    Schedule schedule;
    size_t iterations;
    bool has_genie; /* cancel the sent bits instead of the decisions */
} Coding;

typedef struct {
    uint32_t bit_errors; /* among the information bits */
    uint32_t iterations;
} LayerOutcome;

/* A random permutation of 0 .. block-1, different for each layer. */
void interleaver_draw(uint64_t seed, size_t layer, size_t block, uint32_t *positions);

/* A workspace for one thread: one codeword of every layer, on as many frames as that takes. */
typedef struct CodedFrame CodedFrame;

/* Null if memory is short. */
CodedFrame *coded_frame_create(const Medium *medium, const Coding *coding);
void coded_frame_destroy(CodedFrame *frame);

/* Draws the information and the noise, which depend on the seed and the index alone. */
void coded_frame_draw(CodedFrame *frame, uint64_t seed, uint64_t index);

/* An information bit as it will be sent, which the caller may change, and as it was decoded. */
uint8_t *coded_frame_sent(CodedFrame *frame, size_t layer, size_t bit);
uint8_t coded_frame_decoded(const CodedFrame *frame, size_t layer, size_t bit);

/* Encodes, sends and receives. Writes an outcome for each layer. */
Status coded_frame_run(CodedFrame *frame, const Receiver *receiver, const Cancel *cancel,
                       LayerOutcome *outcomes);

#endif
