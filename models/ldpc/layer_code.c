#include "models/ldpc/layer_code.h"

#include "models/dsp/units.h"
#include "models/rates/layer_rate.h"

#include <math.h>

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
