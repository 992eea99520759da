#include "models/dsp/tally.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Welford's update. gsl_rstat would also track a median and four moments, for every layer. */
void tally_add(Tally *tally, double block_mean) {
    const double step = block_mean - tally->mean;
    tally->blocks++;
    tally->mean += step / (double)tally->blocks;
    tally->squared_deviations += step * (block_mean - tally->mean);
}

double tally_interval_factor(uint64_t blocks) {
    if (blocks < 2)
        return (double)NAN;
    return gsl_cdf_tdist_Pinv(0.975, fmin((double)(blocks - 1), 1e6));
}

Estimate tally_estimate(const Tally *tally, double interval_factor) {
    const double blocks = (double)tally->blocks;
    Estimate estimate = {(double)NAN, (double)NAN};
    if (tally->blocks > 0)
        estimate.rate = tally->mean;
    if (tally->blocks > 1)
        estimate.ci95 = interval_factor * sqrt(tally->squared_deviations / (blocks - 1.0) / blocks);
    return estimate;
}

Interval wilson_interval(double share, double trials) {
    const double z = gsl_cdf_ugaussian_Pinv(0.975);
    const double centre = trials * share + z * z / 2.0;
    const double reach = z * sqrt(trials * share * (1.0 - share) + z * z / 4.0);
    return (Interval){(centre - reach) / (trials + z * z), (centre + reach) / (trials + z * z)};
}
