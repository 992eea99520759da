#include "src/simulation/sounding.h"

#include "src/base/memory.h"
#include "src/results/config.h"
#include "src/simulation/meters.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>

static const uint64_t TRIAL_STREAMS = UINT64_C(1) << 61;
enum { FEWEST_TRIALS = 48, MOST_TRIALS = 1000, TRIAL_FLOATS = 8000000 };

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

    const CodeConfig config = code_config_of(result->settings, link->layers);
    double *rates = allocate(count, sizeof *rates);
    for (size_t m = 0; m < link->layers && status == STATUS_OK; m++) {
        for (size_t i = 0; i < count; i++) {
            const double *sums = meters.information + 2 * (i * link->layers + m);
            rates[i] = (sums[0] + sums[1]) / (double)bits;
        }
        result->codes[m] =
            layer_code_choose(&config, bit_channel_of_trials(rates, count, result->settings->fer));
    }
    if (status == STATUS_OK)
        result_set_codes(result, result->codes);
    free(rates);
    meters_close(&meters);
    return status;
}
