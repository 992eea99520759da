/* Each layer's code and its own random interleaver, and one codeword of every layer. */
#ifndef ISILAB_MODELS_TRANSMITTER_ENCODING_H
#define ISILAB_MODELS_TRANSMITTER_ENCODING_H

#include "models/ldpc/code.h"
#include "models/transmitter/transmitter.h"

/* Everything in it is borrowed. Bits past the end of a codeword are known to the receiver, as those
 * of the next codeword would be. */
typedef struct {
    size_t layers, block;
    const Code **codes; /* a layer; null for one that sends bits the receiver knows */
    uint32_t *places;   /* `block` for each layer: where in the signal each bit goes */
} Codebook;

/* Draws one layer's places: a random order of the first `block` that carry data. */
void codebook_interleave(const Codebook *codebook, const Link *link, uint64_t seed, size_t layer);

/* Puts a codeword, which has a byte for each column, in its places among the layer's bits. */
void codebook_place(const Codebook *codebook, size_t layer, const uint8_t *word, uint32_t *bits);

typedef struct {
    const Codebook *codebook;
    size_t columns; /* room for each layer */
    uint8_t *bits;  /* null if memory was short; the caller frees it */
} Codewords;

Codewords codewords_new(const Codebook *codebook);

static inline uint8_t *codeword_of(const Codewords *words, size_t layer) {
    return words->bits + layer * words->columns;
}

static inline uint8_t *codeword_information(const Codewords *words, size_t layer, size_t bit) {
    return codeword_of(words, layer) + code_information_column(words->codebook->codes[layer], bit);
}

/* Random information, which the caller may then change. */
void codewords_draw(Codewords *words, Random *random);

/* Completes each codeword, and hands it to the transmitter. */
void codewords_encode(Codewords *words, Transmitter *transmitter, const Cancel *cancel);

#endif
