#include "src/results/code_rates.h"

#include "models/ldpc/rate_rule.h"
#include "src/settings/code.h"

#include <math.h>

double code_layer_fer(const Settings *settings) {
    return settings->fer / (double)settings->layers;
}

/* The margins were measured in white noise. Behind an equaliser a strong layer's errors come in
 * bursts, so its frames differ more. The factor is a fit to the presets, where it is about 6 at
 * rate 0.75. */
static double planned_bits(const Settings *settings, double rate) {
    const double bursts = settings->taps->count > 1 ? 1.0 + 16.0 * pow(rate, 4.0) : 1.0;
    return rate_at_fer(rate, code_layer_fer(settings) / bursts, settings->block);
}

double code_planned_rate(const void *context, double rate) {
    const Settings *settings = context;
    return settings->code == CODE_RANDOM
               ? short_rates(rate, settings->block, code_layer_fer(settings)).random_coding
               : planned_bits(settings, rate) / (double)settings->block;
}

LayerCode code_for_layer(const Settings *settings, double mean, double dependable) {
    const size_t block = code_block(settings);
    const ShortRates limits = settings->fading == FADING_OFF
                                  ? short_rates(mean, block, code_layer_fer(settings))
                                  : (ShortRates){(double)NAN, (double)NAN};
    const size_t information =
        settings->code == CODE_MATRIX    ? settings->matrix->code->information
        : settings->code == CODE_UNCODED ? block
        : settings->code == CODE_RANDOM  ? (size_t)ceil(limits.random_coding * (double)block)
        : code_rate_is_fixed(settings)   ? (size_t)lround(settings->code_rate * (double)block)
        : code_is_planned(settings)      ? (size_t)planned_bits(settings, dependable)
                                         : rate_at_margin(mean, settings->margin_db, block);
    const bool has_margin = information > 0 && information < block;
    return (LayerCode){.information = information,
                       .limits = limits,
                       .margin_db = has_margin
                                        ? rate_margin_db(mean, (double)information / (double)block)
                                        : (double)NAN};
}
