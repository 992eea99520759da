#include "src/simulation/gap.h"

#include <math.h>

Standing standing_of(const Result *result, double rate) {
    const Link *link = result->link;
    return (Standing){{rate, 100.0 * rate / link->limit, channel_gap_db(link->channel, rate)},
                      {(double)NAN, (double)NAN, (double)NAN}};
}

Standing standing_simulated(const Result *result) {
    const Estimate total = result->simulated;
    const Standing lower = standing_of(result, total.rate - total.ci95);
    Standing standing = standing_of(result, total.rate);
    for (size_t i = 0; i < MEASURE_COUNT; i++)
        standing.error[i] = fabs(standing.value[i] - lower.value[i]);
    return standing;
}

Standing standing_of_limit(double capacity) {
    const double none = (double)NAN;
    return (Standing){{capacity, isnan(capacity) ? none : 100.0, isnan(capacity) ? none : 0.0},
                      {none, none, none}};
}
