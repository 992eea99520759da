#include "models/ldpc/layer_code.h"

#include <math.h>
#include <stdlib.h>

#include "models/dsp/units.h"
#include "models/ldpc/code.h"
#include "models/rates/layer_rate.h"

double layer_code_rate(const void *config, BitChannel channel) {
    const CodeConfig *code = config;
    return code->kind == CODE_RANDOM
               ? short_rates(channel.rate, code->request.block, code->request.fer).random_coding
               : rate_rule_bits(channel, code->request) / (double)code->request.block;
}

static LayerCode sized(size_t information, size_t block, double achievable) {
    const bool has_margin = information > 0 && information < block;
    return (LayerCode){
        .information = information,
        .margin_db = has_margin ? rate_margin_db(achievable, (double)information / (double)block)
                                : (double)NAN,
        .limits = {(double)NAN, (double)NAN},
        .achievable = achievable};
}

LayerCode layer_code_of_design(const CodeConfig *config, const Design *design, double achievable,
                               double ideal_share) {
    const size_t block = config->request.block;
    LayerCode code =
        sized(config->kind == CODE_MATRIX ? config->matrix->information
                                          : (size_t)lround(design->rate * (double)block),
              block, achievable);
    code.ideal_share = ideal_share;
    code.limits = short_rates(ideal_share, block, config->request.fer);
    /* A code of few bits is repeated, and the design would not be for its rate. */
    if (code.information > 0 && family_distinct_bits(code.information, block) == block)
        code.design = *design;
    return code;
}

LayerCode layer_code_with_margin(const LayerCode *code, size_t block, double extra_db) {
    const double rate =
        rate_gaussian(sinr_for_rate((double)code->information / (double)block) / from_db(extra_db));
    LayerCode moved =
        sized((size_t)(fmin(rate, HIGHEST_CODE_RATE) * (double)block), block, code->achievable);
    moved.limits = code->limits;
    moved.ideal_share = code->ideal_share;
    if (code->design.block > 0 && moved.information > 0 &&
        family_distinct_bits(moved.information, block) == block) {
        moved.design = code->design;
        family_move(&moved.design, (double)moved.information / (double)block);
    }
    return moved;
}

LayerCode layer_code_choose(const CodeConfig *config, BitChannel channel) {
    const size_t block = config->request.block;
    const size_t information = config->kind == CODE_MATRIX    ? config->matrix->information
                               : config->kind == CODE_UNCODED ? block
                               : config->kind == CODE_RANDOM
                                   ? (size_t)ceil(layer_code_rate(config, channel) * (double)block)
                                   : (size_t)rate_rule_bits(channel, config->request);
    return sized(information, block, channel.rate);
}

void layer_codes_choose(const CodeConfig *config, const BitChannel *channels, size_t layers,
                        bool share_code, LayerCode *codes) {
    BitChannel weakest = channels[0];
    for (size_t m = 1; m < layers; m++) {
        weakest.excess_variance = fmax(weakest.excess_variance, channels[m].excess_variance);
        weakest.non_gaussianity = fmax(weakest.non_gaussianity, channels[m].non_gaussianity);
    }
    for (size_t m = 0; m < (share_code ? 1 : layers); m++) {
        codes[m] = layer_code_choose(config, share_code ? weakest : channels[m]);
        codes[m].limits = short_rates(channels[m].rate, config->request.block, config->request.fer);
    }
    for (size_t m = 1; m < layers && share_code; m++)
        codes[m] = codes[0];
}

/* ---- The codebook ---- */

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

static void set_bit(uint32_t *bits, uint32_t position, uint32_t value) {
    bits[position / 32] = (bits[position / 32] & ~(1U << position % 32)) | value << position % 32;
}

void codebook_interleave(const Codebook *codebook, size_t layer, const uint8_t *word,
                         uint32_t *bits) {
    const uint32_t *interleaver = codebook_interleaver(codebook, layer);
    const Code code = *codebook->codes[layer]; /* a copy, which the stores cannot alias */
    for (size_t bit = 0; bit < code.distinct; bit++)
        set_bit(bits, interleaver[bit], word[code.first_sent + bit]);
    for (size_t bit = code.distinct; bit < code.block; bit++)
        set_bit(bits, interleaver[bit], code_sent_bit(&code, word, bit));
}
