#include "models/ldpc/rate_rule.h"

#include "models/ldpc/family.h"
#include "models/rates/layer_rate.h"
#include "models/units.h"

double rate_margin_db(double achievable, double code_rate) {
    return to_db(sinr_for_rate(achievable) / sinr_for_rate(code_rate));
}

size_t rate_choose(double achievable, double margin_db, size_t block, size_t layers) {
    const double sinr = sinr_for_rate(achievable);
    double rate = achievable;
    /* The family's margin depends on the rate that it leads to, but only weakly. */
    for (int round = 0; round < (isnan(margin_db) ? 4 : 1); round++) {
        const double usable = fmin(fmax(rate, LOWEST_CODE_RATE), HIGHEST_CODE_RATE);
        rate = rate_gaussian(
            sinr / from_db(isnan(margin_db) ? family_margin_db(usable, block, layers) : margin_db));
    }
    return rate < LOWEST_CODE_RATE ? 0 : (size_t)(fmin(rate, HIGHEST_CODE_RATE) * (double)block);
}
