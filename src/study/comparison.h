/* What `compare` has found so far, and its plots. */
#ifndef ISILAB_SRC_STUDY_COMPARISON_H
#define ISILAB_SRC_STUDY_COMPARISON_H

#include "src/report/chart.h"
#include "src/study/schemes.h"

enum { CURVE_LAYERS = 6 }; /* 1, 2, 4, ... */

/* At one SNR. */
typedef struct {
    Contest contest; /* its `plain` is null until it is open */
    Outcome outcomes[SCHEME_COUNT];
} Heat;

typedef struct {
    const Settings *settings;
    bool is_sweep;
    Heat *heats;
    size_t count;
    Outcome curve[CURVE_LAYERS];
} Comparison;

/* For a comparison whose first heat is open. */
Chart plot_rate_against_cost(const Comparison *comparison);
Chart plot_rates_against_snr(const Comparison *comparison);
Chart plot_errors_against_snr(const Comparison *comparison);
Chart plot_cost_against_length(const Comparison *comparison);

/* The symbol error rate without ISI, at the order of Outcome.binary_ser. */
double matched_filter_bound(const Settings *settings);

#endif
