/* A codeword meets only so many fades, so what it can carry varies, and the fewer they are the
 * more. The dependable rate is the one that all but `fer` of the codewords reach. With many fades
 * the trials are few and long, and the spread of their log odds is Gaussian. With few fades its
 * tail is far longer, but the trials are then many, and the tail is counted. */
#include "src/simulation/sounding.h"

#include "src/base/memory.h"
#include "src/simulation/meters.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

static const uint64_t TRIAL_STREAMS = UINT64_C(1) << 61;
enum { FEWEST_TRIALS = 48, MOST_TRIALS = 1000, TRIAL_FLOATS = 8000000 };

static LayerCode choose(const Settings *settings, double *rates, size_t count) {
    const double mean = fmax(gsl_stats_mean(rates, 1, count), 0.0);
    const double spread = gsl_stats_sd(rates, 1, count);
    const double room =
        fmax(mean * (1.0 - mean), 1e-12); /* a change of rate, for one of log odds */
    const double odds = mean / fmax(1.0 - mean, 1e-12) *
                        exp(-gsl_cdf_ugaussian_Qinv(settings->fer) * spread / room);
    gsl_sort(rates, 1, count);
    const double counted = rates[(size_t)(settings->fer * (double)count)];
    return code_for_layer(
        settings, mean,
        (double)count * settings->fer >= 5.0 ? counted : fmin(counted, odds / (1.0 + odds)));
}

Status sound_code_rates(Result *result, const Cancel *cancel) {
    if (result->coded.block == 0 || result->coded.has_rates)
        return STATUS_OK;
    const Link *link = result->link;
    const Span span = link_span(link, result->coded.block);
    const size_t count =
        (size_t)fmin(fmax(TRIAL_FLOATS / (double)span_floats(span), FEWEST_TRIALS), MOST_TRIALS);
    Meters meters;
    Status status = meters_open(&meters, link, span, result->settings, cancel);
    size_t bits = 0;
    for (meters.floats = 0; bits < result->coded.block || meters.floats % 32 != 0; meters.floats++)
        bits += link_carries_data(link, span, meters.floats / 2);
    if (status == STATUS_OK)
        status = meters_run(&meters, TRIAL_STREAMS, count);

    double *rates = allocate(count, sizeof *rates);
    for (size_t m = 0; m < link->layers && status == STATUS_OK; m++) {
        for (size_t i = 0; i < count; i++) {
            const double *sums = meters.information + 2 * (i * link->layers + m);
            rates[i] = (sums[0] + sums[1]) / (double)bits;
        }
        result->codes[m] = choose(result->settings, rates, count);
    }
    if (status == STATUS_OK)
        result_set_codes(result, result->codes);
    free(rates);
    meters_close(&meters);
    return status;
}
