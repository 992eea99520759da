#include "models/ldpc/codebook.h"

#include "models/ldpc/code.h"

#include <stdlib.h>

Status codebook_open(Codebook *codebook, const CodeConfig *config, const LayerCode *sizes,
                     size_t layers) {
    const size_t block = config->request.block;
    *codebook = (Codebook){config,
                           sizes,
                           layers,
                           block,
                           calloc(layers, sizeof(const Code *)),
                           calloc(layers, sizeof(Code *)),
                           calloc(layers * block, sizeof(uint32_t))};
    return codebook->codes && codebook->own_codes && codebook->interleavers ? STATUS_OK
                                                                            : STATUS_NO_MEMORY;
}

void codebook_close(Codebook *codebook) {
    for (size_t m = 0; m < codebook->layers && codebook->own_codes != NULL; m++)
        code_destroy(codebook->own_codes[m]);
    free(codebook->own_codes);
    free(codebook->codes);
    free(codebook->interleavers);
}

/* A fitted design is a layer's own. */
static size_t first_with_same_code(const Codebook *codebook, size_t layer) {
    const LayerCode *sizes = codebook->sizes;
    size_t first = 0;
    while (first < layer && (sizes[first].information != sizes[layer].information ||
                             sizes[first].design.block > 0 || sizes[layer].design.block > 0))
        first++;
    return first;
}

Status codebook_build_layer(Codebook *codebook, size_t layer, const uint32_t *positions,
                            uint64_t seed, const StopFlag *stop) {
    const LayerCode *size = &codebook->sizes[layer];
    uint32_t *interleaver = codebook_interleaver(codebook, layer);
    if (stop_requested(stop))
        return STATUS_CANCELLED;
    Random random = random_start(seed, random_stream(STREAM_INTERLEAVERS, layer));
    random_permutation(&random, interleaver, codebook->block);
    for (size_t bit = 0; positions != NULL && bit < codebook->block; bit++)
        interleaver[bit] = positions[interleaver[bit]];
    if (size->information == 0 || codebook->config->kind == CODE_MATRIX ||
        first_with_same_code(codebook, layer) < layer)
        return STATUS_OK;
    return codebook->config->kind == CODE_UNCODED
               ? code_without_checks(codebook->block, codebook->block, &codebook->own_codes[layer])
               : code_from_design(size->design.block > 0 ? &size->design : NULL, size->information,
                                  codebook->block, seed, stop, &codebook->own_codes[layer]);
}

void codebook_complete(Codebook *codebook) {
    for (size_t m = 0; m < codebook->layers; m++)
        codebook->codes[m] = codebook->config->kind == CODE_MATRIX
                                 ? codebook->config->matrix
                                 : codebook->own_codes[first_with_same_code(codebook, m)];
}

size_t codebook_columns(const Codebook *codebook) {
    size_t columns = codebook->block;
    for (size_t m = 0; m < codebook->layers; m++)
        if (codebook->codes[m] != NULL && codebook->codes[m]->columns > columns)
            columns = codebook->codes[m]->columns;
    return columns;
}

void codebook_interleave(const Codebook *codebook, size_t layer, const uint8_t *word,
                         uint32_t *bits) {
    const uint32_t *interleaver = codebook_interleaver(codebook, layer);
    const Code code = *codebook->codes[layer]; /* a copy, which the stores cannot alias */
    for (size_t bit = 0; bit < code.block; bit++) {
        const uint32_t shift = interleaver[bit] % 32;
        uint32_t *slot = &bits[interleaver[bit] / 32];
        *slot = (*slot & ~(1U << shift)) | (uint32_t)code_sent_bit(&code, word, bit) << shift;
    }
}
