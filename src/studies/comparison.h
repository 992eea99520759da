/* The results that `compare` has so far for every scheme and SNR, and the plots that show them. */
#ifndef ISILAB_SRC_STUDIES_COMPARISON_H
#define ISILAB_SRC_STUDIES_COMPARISON_H

#include "src/studies/schemes.h"

enum { CURVE_LAYERS = 6 }; /* the curve of cost has 1, 2, 4, ... layers */

/* Every scheme's outcome at one SNR. */
typedef struct {
    SnrPoint point;
    Outcome outcomes[MOST_SCHEMES];
} ComparisonRow;

typedef struct {
    const Settings *settings;
    bool is_sweep;
    const Scheme *schemes[MOST_SCHEMES];
    size_t scheme_count;
    ComparisonRow *rows;
    size_t count;
    Outcome curve[CURVE_LAYERS];
} Comparison;

/* The symbol error rate without ISI, at the common order, for the most energy that any of the
 * schemes gives a symbol. Water-filling gives more than the SNR says, by using fewer carriers. */
double matched_filter_bound(const ComparisonRow *row);

/* One sentence on the first point: which scheme carries most, and which is the cheapest that comes
 * near it. Empty until a scheme has a rate. */
Label comparison_headline(const Comparison *comparison);

/* For a comparison whose first point is open. */
Chart plot_rate_against_cost(const Comparison *comparison);
Chart plot_rates_against_snr(const Comparison *comparison);
Chart plot_errors_against_snr(const Comparison *comparison);
Chart plot_cost_against_length(const Comparison *comparison);

#endif
