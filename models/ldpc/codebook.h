/* The codes of a frame: each layer's code and its own random interleaver. */
#ifndef ISILAB_MODELS_LDPC_CODEBOOK_H
#define ISILAB_MODELS_LDPC_CODEBOOK_H

#include "models/ldpc/layer_code.h"

/* Immutable once all its layers are built, and then usable from any number of threads. */
typedef struct {
    const CodeConfig *config; /* borrowed, as are the sizes */
    const LayerCode *sizes;
    size_t layers, block;
    const Code **codes;     /* a layer; null for one that sends bits which the receiver knows */
    Code **own_codes;       /* those that were built here: layers of one rate share a code */
    uint32_t *interleavers; /* `block` for each layer: where among its sent bits each bit goes */
} Codebook;

/* Close it whether this succeeds or not. Then build each layer, and then complete it. */
Status codebook_open(Codebook *codebook, const CodeConfig *config, const LayerCode *sizes,
                     size_t layers);
void codebook_close(Codebook *codebook);

/* Different layers may be built by different threads at once. `positions` lists the `block` sent
 * bits that carry data; if it is null, they are the first ones. */
Status codebook_build_layer(Codebook *codebook, size_t layer, const uint32_t *positions,
                            uint64_t seed, const StopFlag *stop);
void codebook_complete(Codebook *codebook);

/* The most columns that any of the codes has. */
size_t codebook_columns(const Codebook *codebook);

static inline uint32_t *codebook_interleaver(const Codebook *codebook, size_t layer) {
    return codebook->interleavers + layer * codebook->block;
}

/* Interleaves a codeword, which has a byte for each column, into the layer's packed bits. */
void codebook_interleave(const Codebook *codebook, size_t layer, const uint8_t *word,
                         uint32_t *bits);

#endif
