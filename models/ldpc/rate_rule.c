#include "models/ldpc/rate_rule.h"

#include "models/ldpc/family.h"
#include "models/ldpc/margins.h"
#include "models/rates/layer_rate.h"
#include "models/units.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

double rate_margin_db(double achievable, double code_rate) {
    return to_db(sinr_for_rate(achievable) / sinr_for_rate(code_rate));
}

size_t rate_at_margin(double achievable, double margin_db, size_t block) {
    const double rate = rate_gaussian(sinr_for_rate(achievable) / from_db(margin_db));
    return rate < LOWEST_CODE_RATE ? 0 : (size_t)(fmin(rate, HIGHEST_CODE_RATE) * (double)block);
}

/* Each bit is wrong with odds Q(sqrt(repeats SINR)). */
static double repeated_bits(double sinr, double fer, size_t block) {
    size_t bits = MOST_REPEATED_BITS;
    for (; bits > 0; bits--) {
        const size_t repeats = block / bits;
        if ((double)bits * gsl_cdf_ugaussian_Q(sqrt((double)repeats * sinr)) <= fer)
            break;
    }
    return (double)bits;
}

/* Fewer bits need more margin, which leaves fewer again. From above, that ends at the most that
 * can be had. Below the least rate, repeats add up to the SINR of a shorter code. */
double rate_at_fer(double achievable, double fer, size_t block) {
    const double sinr = sinr_for_rate(achievable);
    const double length = (double)block;
    double rate = fmin(achievable, HIGHEST_CODE_RATE);
    double before = 1.0;
    for (int round = 0;
         round < 60 && rate * length > MOST_REPEATED_BITS && before - rate > 1e-5 * rate; round++) {
        const double inner = fmax(rate, family_least_rate(rate * length));
        const double usable = sinr / from_db(margin_needed_db(inner, length * rate / inner, fer));
        before = rate;
        rate = fmin(inner > rate ? inner * usable / sinr_for_rate(inner) : rate_gaussian(usable),
                    rate);
    }
    return rate * length >= MOST_REPEATED_BITS + 1 ? rate * length
                                                   : repeated_bits(sinr, fer, block);
}
