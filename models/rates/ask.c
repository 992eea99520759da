#include "models/rates/ask.h"

#include "models/dsp/units.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Rates are integrated over the noise by the trapezoid rule, in steps of half a deviation. */
enum { NODES = 25 };
static const double REACH =
    14.0; /* deviations, beyond which a level is never mistaken for another */
static const double MOST_UNIFORM = 0.9;     /* a sharper edge would fall between the nodes */
enum { MODULO_PERIODS = 3 };                /* on either side, whose levels are counted */
static const double NEGLIGIBLE_GAIN = 1e-3; /* bit */

double ask_unit(unsigned bits) {
    return sqrt(3.0 / (double)((1U << 2 * bits) - 1));
}

double ask_peak_to_average(unsigned bits) {
    const double levels = ldexp(1.0, (int)bits);
    return 3.0 * (levels - 1.0) / (levels + 1.0);
}

double ask_level(unsigned bits, unsigned label) {
    double level = 0.0;
    for (unsigned j = bits; j-- > 0;)
        level = (label >> j & 1U ? 1.0 : -1.0) * ((double)(1U << (bits - 1 - j)) + level);
    return level * ask_unit(bits);
}

/* The density of the noise, in units of its deviation. In a modulo channel the share 1 / (1 + SINR)
 * of it is the uniform sent signal, which the MMSE filter's bias lets through. */
static double density(AskChannel channel, double noise) {
    const double uniform = channel.is_modulo ? fmin(1.0 / (1.0 + channel.sinr), MOST_UNIFORM) : 0.0;
    if (uniform < 1e-4)
        return exp(-noise * noise / 2.0) / sqrt(2.0 * M_PI);
    const double half_width = sqrt(3.0 * uniform);
    const double deviation = sqrt(1.0 - uniform);
    return (gsl_cdf_ugaussian_Q((fabs(noise) - half_width) / deviation) -
            gsl_cdf_ugaussian_Q((fabs(noise) + half_width) / deviation)) /
           (2.0 * half_width);
}

/* The odds of all levels, of the sent one, and of those that agree with it in each bit. */
typedef struct {
    double all, own, agreeing[MOST_ASK_BITS];
} LevelOdds;

/* Sums over the levels from `first` to before `end`. odds[0] is the sent level's. */
static LevelOdds add_odds(const double *odds, int sent, int count, unsigned planes, int first,
                          int end) {
    LevelOdds sums = {0.0, 0.0, {0.0}};
    for (int level = first; level < end; level++) {
        const unsigned flipped = ((unsigned)level ^ (unsigned)sent) % (unsigned)count;
        const unsigned differing = flipped ^ flipped >> 1;
        sums.all += odds[level - sent];
        sums.own += flipped == 0 ? odds[level - sent] : 0.0;
        for (unsigned j = 0; j < planes; j++)
            sums.agreeing[j] += differing >> j & 1U ? 0.0 : odds[level - sent];
    }
    return sums;
}

/* Writes the information in each of the first `planes` bits, and returns that in the symbol. Levels
 * are counted from the lowest, and level i has the Gray code i ^ (i >> 1). The signs are symmetric,
 * so the lower half of the levels will do as the sent ones. */
static double integrate(unsigned bits, AskChannel channel, unsigned planes, double *bit_rates) {
    const int count = 1 << bits;
    const double spacing = channel.is_modulo ? sqrt(12.0 * (1.0 + channel.sinr)) / count
                                             : 2.0 * ask_unit(bits) * sqrt(channel.sinr);
    const int beyond = channel.is_modulo ? MODULO_PERIODS * count : 0; /* levels past either end */
    const int reach = (int)fmin(REACH / spacing + 1.0, channel.is_modulo ? beyond : count - 1);
    double rate = bits;
    for (unsigned j = 0; j < planes; j++)
        bit_rates[j] = 1.0;
    for (int node = 0; node < NODES; node++) {
        const double noise = 0.5 * (node - (NODES - 1) / 2.0);
        const double weight = density(channel, noise) / count;
        /* Of the level so many above the sent one, less `reach`. */
        double odds[2 * MODULO_PERIODS * MOST_ASK_LEVELS + 1];
        for (int step = -reach; step <= reach; step++)
            odds[step + reach] = exp(step * spacing * (noise - step * spacing / 2.0));
        for (int sent = 0; sent < count / 2; sent++) {
            const LevelOdds sums = add_odds(
                odds + reach, sent, count, planes, sent - reach > -beyond ? sent - reach : -beyond,
                sent + reach < count + beyond ? sent + reach + 1 : count + beyond);
            rate -= weight * log2(sums.all / sums.own);
            for (unsigned j = 0; j < planes; j++)
                bit_rates[j] -= weight * log2(sums.all / sums.agreeing[j]);
        }
    }
    return fmax(rate, 0.0);
}

double ask_rate(unsigned bits, AskChannel channel) {
    return integrate(bits, channel, 0, NULL);
}

BitRates ask_bit_rates(unsigned bits, AskChannel channel) {
    double rates[MOST_ASK_BITS];
    BitRates sums = {0.0, 0.0};
    integrate(bits, channel, bits, rates);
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
unsigned ask_best_bits(AskChannel channel) {
    unsigned best = 1;
    double most = ask_rate(1, channel);
    for (unsigned bits = 2; bits <= MOST_ASK_BITS && bits <= shannon_rate(channel.sinr) + 4.0;
         bits++) {
        const double rate = ask_rate(bits, channel);
        if (rate > most + NEGLIGIBLE_GAIN) {
            best = bits;
            most = rate;
        }
    }
    return best;
}

/* Uniform ASK of unlimited order stays log2(pi e / 6) / 2 bit below Gaussian symbols. */
static const double SHAPING_LOSS = 0.2546;
static const double NOTICEABLE_LOSS = 0.02; /* bit */

bool ask_order_is_too_low(unsigned bits, double sinr) {
    return ask_rate(bits, (AskChannel){sinr, false}) <
           shannon_rate(sinr) - SHAPING_LOSS - NOTICEABLE_LOSS;
}
