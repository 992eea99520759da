#include "models/transmitter/encoding.h"

#include <stdlib.h>

/* Streams that no transmission uses. */
static const uint64_t INTERLEAVER_STREAMS = UINT64_C(1) << 62;

/* A shuffle that takes in one place after another. */
void codebook_interleave(const Codebook *codebook, const Link *link, uint64_t seed, size_t layer) {
    const Span span = link_span(link, codebook->block);
    uint32_t *places = codebook->places + layer * codebook->block;
    Random random = random_start(seed, INTERLEAVER_STREAMS + layer);
    for (uint32_t place = 0, count = 0; count < codebook->block; place++) {
        if (!link_carries_data(link, span, place / 2))
            continue;
        const size_t other = random_next(&random) % (count + 1);
        places[count++] = places[other];
        places[other] = place;
    }
}

void codebook_place(const Codebook *codebook, size_t layer, const uint8_t *word, uint32_t *bits) {
    const uint32_t *places = codebook->places + layer * codebook->block;
    const Code code = *codebook->codes[layer]; /* a copy, which the stores cannot alias */
    for (size_t bit = 0; bit < code.block; bit++) {
        uint32_t *slot = &bits[places[bit] / 32];
        *slot = (*slot & ~(1U << places[bit] % 32)) | (uint32_t)code_sent_bit(&code, word, bit)
                                                          << places[bit] % 32;
    }
}

Codewords codewords_new(const Codebook *codebook) {
    size_t columns = codebook->block;
    for (size_t m = 0; m < codebook->layers; m++)
        if (codebook->codes[m] != NULL && codebook->codes[m]->columns > columns)
            columns = codebook->codes[m]->columns;
    return (Codewords){codebook, columns, calloc(codebook->layers + 1, columns)};
}

void codewords_draw(Codewords *words, Random *random) {
    for (size_t m = 0; m < words->codebook->layers; m++)
        if (words->codebook->codes[m] != NULL)
            code_draw(words->codebook->codes[m], random, codeword_of(words, m));
}

void codewords_encode(Codewords *words, Transmitter *transmitter, const Cancel *cancel) {
    const Codebook *codebook = words->codebook;
    for (size_t m = 0; m < codebook->layers && !cancel_requested(cancel); m++)
        if (codebook->codes[m] != NULL) {
            code_encode(codebook->codes[m], codeword_of(words, m));
            codebook_place(codebook, m, codeword_of(words, m), transmitter_bits(transmitter, m));
        }
}
