#include "src/results/code_rates.h"

#include "models/ldpc/rate_rule.h"
#include "src/settings/code.h"

#include <math.h>

LayerCode code_for_layer(const Settings *settings, double mean, double dependable) {
    const size_t block = code_block(settings);
    const double rate = isnan(settings->margin_db) ? dependable : mean;
    const size_t information =
        settings->code == CODE_ALIST     ? settings->alist->code->information
        : settings->code == CODE_UNCODED ? block
        : code_rate_is_fixed(settings)
            ? (size_t)lround(settings->code_rate * (double)block)
            : rate_choose(rate, settings->margin_db, block, settings->layers);
    const bool has_margin = information > 0 && information < block;
    return (LayerCode){.information = information,
                       .margin_db = has_margin
                                        ? rate_margin_db(mean, (double)information / (double)block)
                                        : (double)NAN};
}
