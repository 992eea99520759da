#include "models/rates/short_codes.h"

#include "models/rates/layer_rate.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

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
