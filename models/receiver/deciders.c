#include "models/receiver/deciders.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* LLRs below 1e-12 say nothing that any number of symbols could measure. */
static const double NEGLIGIBLE_POWER = 1e-24;

static const uint32_t *silent_layer(Decider *decider, size_t layer) {
    Meter *self = (Meter *)decider;
    self->information[2 * layer] = self->information[2 * layer + 1] = 0.0;
    return self->transmitter->link->powers[layer] > NEGLIGIBLE_POWER
               ? NULL
               : transmitter_bits(self->transmitter, layer);
}

static const uint32_t *measure(Decider *decider, size_t layer, Llrs llrs) {
    Meter *self = (Meter *)decider;
    const uint32_t *bits = transmitter_bits(self->transmitter, layer);
    kernels_get(0)->information(llrs.values, bits, llrs.scale, self->floats,
                                self->information + 2 * layer);
    return bits;
}

Meter meter_of(const Transmitter *transmitter, size_t floats, double *information) {
    return (Meter){
        {silent_layer, measure, transmitter->link->layers}, transmitter, floats, information};
}

static const uint32_t *idle_layer(Decider *decider, size_t layer) {
    const Decoding *self = (const Decoding *)decider;
    return self->decoded.codebook->codes[layer] != NULL
               ? NULL
               : transmitter_bits(self->transmitter, layer);
}

static const uint32_t *decode(Decider *decider, size_t layer, Llrs llrs) {
    Decoding *self = (Decoding *)decider;
    const Codebook *codebook = self->decoded.codebook;
    const Code *code = codebook->codes[layer];
    const uint32_t *places = codebook->places + layer * codebook->block;
    const uint32_t *sent = transmitter_bits(self->transmitter, layer);
    uint8_t *word = codeword_of(&self->decoded, layer);

    /* The decoder wants bits, with 0 positive. */
    decoder_listen(self->decoder, code, llrs.values, places, -llrs.scale * (float)M_LOG2E);
    self->iterations[layer] =
        (uint32_t)decoder_run(self->decoder, code, self->options.schedule, self->options.iterations,
                              self->cancel, word, NULL);
    if (self->options.has_genie || layer + 1 == codebook->layers)
        return sent; /* the last layer is not cancelled */
    codebook_place(codebook, layer, word, memcpy(self->bits, sent, self->transmitter->floats / 8));
    return self->bits;
}

bool decoding_open(Decoding *decoding, const Transmitter *transmitter, const Codebook *codebook,
                   DecoderOptions options, const Cancel *cancel) {
    const Codewords words = codewords_new(codebook);
    *decoding = (Decoding){{idle_layer, decode, codebook->layers},
                           transmitter,
                           options,
                           cancel,
                           words,
                           calloc(codebook->layers + 1, sizeof(uint32_t)),
                           malloc(transmitter->floats / 8),
                           decoder_create(codebook->codes, codebook->layers)};
    return words.bits && decoding->iterations && decoding->bits && decoding->decoder;
}

void decoding_close(Decoding *decoding) {
    free(decoding->decoded.bits);
    free(decoding->iterations);
    free(decoding->bits);
    decoder_destroy(decoding->decoder);
}
