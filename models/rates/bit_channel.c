#include "models/rates/bit_channel.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "models/rates/layer_rate.h"

/* These were fitted as follows. LLRs were drawn for one, two and three binary interferers, for
 * Gray-labelled ASK of 4 to 256 levels, for Rayleigh-distributed SINRs, for the carriers around a
 * spectral null, and for erasures. The SINR at which the lab's codes of rates 0.12 to 0.92 lose a
 * fifth of their frames was compared with that in Gaussian noise of the same information rate. The
 * constants put all of them on the scale of NON_GAUSSIAN_DB in rate_rule.c. */
static const double HARMLESS_SQUARED_SHARES = 0.2;
static const double MIXTURE_WEIGHT_AT_LOW_RATES = 0.8, LEAST_MIXTURE_WEIGHT = 0.3;

/* The non-Gaussianity of a disturbance, from the sum of the squares of the shares that its binary
 * interferers have in its variance. */
static double non_gaussianity_of_interferers(double squared_shares) {
    return fmax(squared_shares - HARMLESS_SQUARED_SHARES, 0.0);
}

double non_gaussianity_of_mixture(double mean_rate, double mean_square_rate) {
    /* The spread is 0 if all bits are alike, and 1 if each is either certain or erased. */
    const double spread = fmax(mean_square_rate - mean_rate * mean_rate, 0.0) /
                          fmax(mean_rate * (1.0 - mean_rate), 1e-9);
    return fmin(spread, 1.0) *
           fmax(MIXTURE_WEIGHT_AT_LOW_RATES * (1.0 - mean_rate), LEAST_MIXTURE_WEIGHT);
}

BitChannel bit_channel_of_layer(Lmmse *lmmse, const double *powers, size_t count) {
    const double rate = rate_exact(lmmse, powers, count);
    if (!(rate > 0.0))
        return (BitChannel){.rate = 0.0};
    return (BitChannel){rate, rate,
                        lmmse_excess_variance(lmmse, powers[0], undecoded_power(powers, count, 1)),
                        non_gaussianity_of_interferers(lmmse_squared_shares(lmmse, powers, count))};
}

/* A codeword that meets many fades has a rate whose log odds are nearly Gaussian, so a few trials
 * place the tail. With few fades the tail is far longer, but the codewords are then short enough
 * for many trials, and the tail is counted. */
BitChannel bit_channel_of_trials(double *rates, size_t count, double fer) {
    const double mean = fmax(gsl_stats_mean(rates, 1, count), 0.0);
    const double log_odds_deviation =
        gsl_stats_sd(rates, 1, count) / fmax(mean * (1.0 - mean), 1e-12);
    const double odds =
        mean / fmax(1.0 - mean, 1e-12) * exp(-gsl_cdf_ugaussian_Qinv(fer) * log_odds_deviation);
    gsl_sort(rates, 1, count);
    const double counted = rates[(size_t)(fer * (double)count)];
    return (BitChannel){
        .rate = mean,
        .outage_rate = (double)count * fer >= 5.0 ? counted : fmin(counted, odds / (1.0 + odds))};
}

/* ---- Short codes ---- */

/* With L the LLR signed by the sent bit, and i = 1 - log2(1 + e^-L) of mean C and variance V:
 *
 *     normal approximation   R = C - sqrt(V/n) Qinv(fer) + log2(n)/(2n)
 *     random coding          R = max over 0 < rho <= 1 of (E0(rho) + log2(fer)/n)/rho
 *                            E0(rho) = -log2 E[((1 + e^(-L/(1+rho)))/2)^rho]
 */

/* The trapezoid rule over the noise, which converges very fast on such smooth integrands. */
enum { NODES = 65, SECTIONS = 22 };
static const double REACH = 8.0; /* deviations */

typedef struct {
    double llrs[NODES], weights[NODES];
    double penalty; /* log2(fer)/n */
} Bound;

/* ln((1 + e^-x)/2), accurate for a small x too. */
static double log_mean(double x) {
    return log1p(expm1(-x) / 2.0);
}

static double gallager_rate(const Bound *bound, double log_rho) {
    const double rho = exp(log_rho);
    double excess = 0.0;
    for (size_t i = 0; i < NODES; i++)
        excess += bound->weights[i] * expm1(rho * log_mean(bound->llrs[i] / (1.0 + rho)));
    return (bound->penalty - log1p(excess) / M_LN2) / rho;
}

/* Maximises over rho by golden sections. GSL's minimisers would need a start that beats both
 * ends. */
static double best_gallager_rate(const Bound *bound) {
    const double golden = (sqrt(5.0) - 1.0) / 2.0;
    double ends[] = {log(1e-4), 0.0};
    double inner = ends[0] + golden * (ends[1] - ends[0]);
    double value = gallager_rate(bound, inner);
    for (int section = 0; section < SECTIONS; section++) {
        const double other = ends[0] + ends[1] - inner;
        const double other_value = gallager_rate(bound, other);
        const double worse = other_value > value ? inner : other;
        inner = other_value > value ? other : inner;
        value = fmax(value, other_value);
        ends[worse > inner] = worse;
    }
    return fmax(value, gallager_rate(bound, 0.0));
}

ShortRates short_rates(double achievable, size_t block, double fer) {
    const double sinr = sinr_for_rate(achievable);
    const double n = (double)block;
    Bound bound = {.penalty = log2(fer) / n};
    double mean = 0.0;
    double square = 0.0;
    for (size_t i = 0; i < NODES; i++) {
        const double step = 2.0 * REACH / (NODES - 1);
        const double noise = step * (double)i - REACH;
        bound.weights[i] = step * exp(-noise * noise / 2.0) / sqrt(2.0 * M_PI);
        bound.llrs[i] = 2.0 * sinr + 2.0 * sqrt(sinr) * noise;
        const double information = -log_mean(bound.llrs[i]) / M_LN2;
        mean += bound.weights[i] * information;
        square += bound.weights[i] * information * information;
    }
    const double backoff = sqrt(fmax(square - mean * mean, 0.0) / n) * gsl_cdf_ugaussian_Qinv(fer);
    /* The last term is no gain where a block holds less than a bit, and a symbol has only one. */
    const double normal =
        achievable * n < 1.0 ? 0.0 : fmin(achievable - backoff + log2(n) / (2.0 * n), 1.0);
    return (ShortRates){fmax(best_gallager_rate(&bound), 0.0), fmax(normal, 0.0)};
}
