#include "models/transmission/frame.h"

#include <stdlib.h>

/* Streams that the measurement of rates does not use. */
static const uint64_t INFORMATION_STREAMS = UINT64_C(2) << 62;
static const uint64_t SIGNAL_STREAMS = UINT64_C(3) << 62;

Frame *frame_create(const Receiver *receiver, const Codebook *codebook, DecoderOptions options,
                    const Cancel *cancel) {
    Frame *self = calloc(1, sizeof *self);
    if (self == NULL)
        return NULL;
    self->transmission = transmission_create(receiver, link_span(receiver->link, codebook->block));
    self->sent = codewords_new(codebook);
    if (self->transmission != NULL && self->sent.bits != NULL &&
        decoding_open(&self->decoding, &self->transmission->transmitter, codebook, options, cancel))
        return self;
    frame_destroy(self);
    return NULL;
}

void frame_destroy(Frame *frame) {
    if (frame == NULL)
        return;
    decoding_close(&frame->decoding);
    free(frame->sent.bits);
    transmission_destroy(frame->transmission);
    free(frame);
}

void frame_draw(Frame *frame, uint64_t seed, uint64_t index) {
    Random random = random_start(seed, INFORMATION_STREAMS + index);
    codewords_draw(&frame->sent, &random);
    transmission_draw(frame->transmission, seed, SIGNAL_STREAMS + index);
}

Status frame_run(Frame *frame, LayerOutcome *outcomes) {
    const Codebook *codebook = frame->sent.codebook;
    Decoding *decoding = &frame->decoding;
    codewords_encode(&frame->sent, &frame->transmission->transmitter, decoding->cancel);
    const Status status =
        transmission_run(frame->transmission, &decoding->decider, decoding->cancel);
    for (size_t m = 0; m < codebook->layers && status == STATUS_OK; m++) {
        outcomes[m] = (LayerOutcome){.iterations = decoding->iterations[m]};
        if (codebook->codes[m] != NULL)
            outcomes[m].bit_errors =
                (uint32_t)code_bit_errors(codebook->codes[m], codeword_of(&frame->sent, m),
                                          codeword_of(&decoding->decoded, m));
    }
    return status;
}
