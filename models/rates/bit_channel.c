#include "models/rates/bit_channel.h"

#include "models/rates/layer_rate.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* These were fitted as follows. LLRs were drawn for one, two and three binary interferers, for
 * Gray-labelled ASK of 4 to 256 levels, for Rayleigh-distributed SINRs, for the carriers around a
 * spectral null, and for erasures. The SINR at which the lab's codes of rates 0.12 to 0.92 lose a
 * fifth of their frames was compared with that in Gaussian noise of the same information rate. The
 * constants put all of them on the scale of NON_GAUSSIAN_DB in margins.c. */
static const double HARMLESS_SQUARED_SHARES = 0.2;
static const double MIXTURE_WEIGHT_AT_LOW_RATES = 0.8, LEAST_MIXTURE_WEIGHT = 0.3;

double non_gaussianity_of_interferers(double squared_shares) {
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
