#include "models/ldpc/rate_rule.h"

#include "models/dsp/units.h"
#include "models/ldpc/family.h"
#include "models/ldpc/margins.h"
#include "models/rates/layer_rate.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { MOST_STEPS = 80 };
static const double ACCURACY = 1e-6; /* of a rate */

double rate_margin_db(double achievable, double code_rate) {
    return to_db(sinr_for_rate(achievable) / sinr_for_rate(code_rate));
}

typedef struct {
    BitChannel channel;
    double sinr; /* at which BPSK has the outage rate */
    double block, fer;
} Search;

/* The rate that the SINR allows once the margin of a code of this rate is taken off, less this
 * rate. The code keeps to `fer` if that is not negative. Below the family's least rate a shorter
 * code is repeated, and the SINRs of its repeats add up. */
static double spare_rate(const Search *search, double rate) {
    const double inner = fmax(rate, family_least_rate(rate * search->block));
    const double usable =
        search->sinr / from_db(margin_needed_db(search->channel, inner,
                                                search->block * rate / inner, search->fer));
    return (inner > rate ? inner * usable / sinr_for_rate(inner) : rate_gaussian(usable)) - rate;
}

/* The rate between these two with nothing to spare, by the Illinois form of regula falsi. */
static double refine(const Search *search, double rates[2], double spare[2]) {
    size_t moved = 2;
    for (int step = 0; step < MOST_STEPS && rates[1] - rates[0] > ACCURACY * rates[0]; step++) {
        const double rate = rates[0] + (rates[1] - rates[0]) * spare[0] / (spare[0] - spare[1]);
        const double here = spare_rate(search, rate);
        const size_t end = here < 0.0;
        if (fabs(here) < ACCURACY * rate)
            return rate;
        spare[!end] /= end == moved ? 2.0 : 1.0;
        rates[end] = rate;
        spare[end] = here;
        moved = end;
    }
    return rates[0];
}

/* The margin is smooth between the rates at which it was measured, but goes up and down from one to
 * the next. So the search comes down from the limit and stops at each of them. */
static double highest_rate(const Search *search) {
    const double highest = fmin(search->channel.outage_rate, HIGHEST_CODE_RATE);
    double rates[] = {highest, highest};
    double spare[] = {0.0, 0.0};
    for (int step = 0; step < MOST_STEPS && rates[0] * search->block > MOST_REPEATED_BITS; step++) {
        spare[0] = spare_rate(search, rates[0]);
        if (spare[0] > -ACCURACY * rates[0])
            return step > 0 && spare[0] > 0.0 ? refine(search, rates, spare) : rates[0];
        rates[1] = rates[0];
        spare[1] = spare[0];
        rates[0] = fmax(rates[1] + spare[1], margin_rate_below(rates[1]));
    }
    return rates[0];
}

/* Bits that are only repeated are each wrong with the probability Q(sqrt(repeats SINR)). */
static double repeated_bits(double sinr, double fer, size_t block) {
    size_t bits = MOST_REPEATED_BITS;
    for (; bits > 0; bits--) {
        const size_t repeats = block / bits;
        if ((double)bits * gsl_cdf_ugaussian_Q(sqrt((double)repeats * sinr)) <= fer)
            break;
    }
    return (double)bits;
}

double rate_rule_bits(BitChannel channel, RateRequest request) {
    const double block = (double)request.block;
    if (!isnan(request.code_rate))
        return round(request.code_rate * block);
    if (!isnan(request.margin_db)) {
        const double rate = rate_gaussian(sinr_for_rate(channel.rate) / from_db(request.margin_db));
        return rate < LOWEST_CODE_RATE ? 0.0 : fmin(rate, HIGHEST_CODE_RATE) * block;
    }
    const Search search = {channel, sinr_for_rate(channel.outage_rate), block, request.fer};
    const double bits = highest_rate(&search) * block;
    return bits >= MOST_REPEATED_BITS + 1 ? bits
                                          : repeated_bits(search.sinr, request.fer, request.block);
}
