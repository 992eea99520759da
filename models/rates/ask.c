#include "models/rates/ask.h"

#include "models/dsp/units.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Rates are integrated over the noise by the trapezoid rule, in steps of half a deviation. */
enum { NODES = 25 };
static const double REACH =
    14.0; /* deviations, beyond which a level is never mistaken for another */
static const double NEGLIGIBLE_GAIN = 1e-3; /* bit */

double ask_unit(unsigned bits) {
    return sqrt(3.0 / (double)((1U << 2 * bits) - 1));
}

double ask_level(unsigned bits, unsigned label) {
    double level = 0.0;
    for (unsigned j = bits; j-- > 0;)
        level = (label >> j & 1U ? 1.0 : -1.0) * ((double)(1U << (bits - 1 - j)) + level);
    return level * ask_unit(bits);
}

/* Writes the information in each of the first `planes` bits, and returns that in the symbol. Levels
 * are counted from the lowest, and level i has the Gray code i ^ (i >> 1). The signs are symmetric,
 * so the lower half of the levels will do as the sent ones. */
static double integrate(unsigned bits, double sinr, unsigned planes, double *bit_rates) {
    const int count = 1 << bits;
    const double spacing = 2.0 * ask_unit(bits) * sqrt(sinr);
    const int reach = (int)fmin(REACH / spacing + 1.0, count - 1);
    double rate = bits;
    for (unsigned j = 0; j < planes; j++)
        bit_rates[j] = 1.0;
    for (int node = 0; node < NODES; node++) {
        const double noise = 0.5 * (node - (NODES - 1) / 2.0);
        const double weight = exp(-noise * noise / 2.0) / sqrt(2.0 * M_PI) / count;
        double
            odds[2 * MOST_ASK_LEVELS]; /* of the level so many above the sent one, less `reach` */
        for (int step = -reach; step <= reach; step++)
            odds[step + reach] = exp(step * spacing * (noise - step * spacing / 2.0));
        for (int sent = 0; sent < count / 2; sent++) {
            double all = 0.0;
            double agreeing[MOST_ASK_BITS] = {0.0};
            for (int level = sent > reach ? sent - reach : 0;
                 level < count && level <= sent + reach; level++) {
                const unsigned differing = (unsigned)(level ^ sent) ^ (unsigned)(level ^ sent) >> 1;
                all += odds[level - sent + reach];
                for (unsigned j = 0; j < planes; j++)
                    agreeing[j] += differing >> j & 1U ? 0.0 : odds[level - sent + reach];
            }
            rate -= weight * log2(all);
            for (unsigned j = 0; j < planes; j++)
                bit_rates[j] -= weight * log2(all / agreeing[j]);
        }
    }
    return fmax(rate, 0.0);
}

double ask_rate(unsigned bits, double sinr) {
    return integrate(bits, sinr, 0, NULL);
}

BitRates ask_bit_rates(unsigned bits, double sinr) {
    double rates[MOST_ASK_BITS];
    BitRates sums = {0.0, 0.0};
    integrate(bits, sinr, bits, rates);
    for (unsigned j = 0; j < bits; j++) {
        sums.sum += fmax(rates[j], 0.0);
        sums.sum_of_squares += rates[j] * rates[j];
    }
    return sums;
}

double ask_error_rate(unsigned bits, double sinr) {
    return 2.0 * (1.0 - ldexp(1.0, -(int)bits)) * gsl_cdf_ugaussian_Q(ask_unit(bits) * sqrt(sinr));
}

/* Four bits beyond the capacity, more levels add next to nothing. */
unsigned ask_best_bits(double sinr) {
    unsigned best = 1;
    double most = ask_rate(1, sinr);
    for (unsigned bits = 2; bits <= MOST_ASK_BITS && bits <= shannon_rate(sinr) + 4.0; bits++) {
        const double rate = ask_rate(bits, sinr);
        if (rate > most + NEGLIGIBLE_GAIN) {
            best = bits;
            most = rate;
        }
    }
    return best;
}
