#include "models/ldpc/layer_code.h"

#include <math.h>

double layer_code_rate(const void *config, BitChannel channel) {
    const CodeConfig *code = config;
    return code->kind == CODE_RANDOM
               ? short_rates(channel.rate, code->request.block, code->request.fer).random_coding
               : rate_rule_bits(channel, code->request) / (double)code->request.block;
}

LayerCode layer_code_choose(const CodeConfig *config, BitChannel channel) {
    const size_t block = config->request.block;
    const size_t information = config->kind == CODE_MATRIX    ? config->matrix->information
                               : config->kind == CODE_UNCODED ? block
                               : config->kind == CODE_RANDOM
                                   ? (size_t)ceil(layer_code_rate(config, channel) * (double)block)
                                   : (size_t)rate_rule_bits(channel, config->request);
    return (LayerCode){information,
                       information > 0 && information < block
                           ? rate_margin_db(channel.rate, (double)information / (double)block)
                           : (double)NAN,
                       {(double)NAN, (double)NAN},
                       NULL};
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
