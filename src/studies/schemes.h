/* The schemes that `compare` runs: the layers, the trellis receivers and the other baselines. */
#ifndef ISILAB_SRC_STUDIES_SCHEMES_H
#define ISILAB_SRC_STUDIES_SCHEMES_H

#include "models/baselines/baseline.h"
#include "models/rates/allocation.h"
#include "src/report/chart.h"
#include "src/simulation/monte_carlo.h"

/* What a scheme comes to. A figure that was not found, or has no meaning, is NaN. Rates and costs
 * are for a channel use. */
typedef struct {
    bool is_done;
    Estimate rate;
    double exact;
    double log2_operations; /* a long channel's trellis is beyond any double */
    double log2_states;
    double order, sinr_db, ser, papr_db;
    Estimate one_pass;
    double throughput, fer, decoder_operations;
    double common_ser; /* at the order that all schemes share: see SnrPoint.common_bits */
    double ser_bound;  /* its own matched-filter bound at that order */

    /* The cheapest form of the same receiver: the shortest filter whose rate is within 0.5 %. */
    double short_length, short_operations;

    /* What that cost is counted from. */
    double length, passes, layers;
    SignificantTaps taps;

    const char
        *transmitter_knows; /* "SNR" if the SNR and the rates are enough, or else "channel" */
    Label note;             /* for its row */
    Label remark;           /* a sentence that the reader must not miss, or empty */
} Outcome;

Outcome outcome_unknown(void);

/* Adds to both of its costs. */
void outcome_add_operations(Outcome *outcome, double operations);

/* One choice of settings, for all the schemes. */
typedef struct {
    const Settings *settings;
    const Progress *progress;
    bool is_brief;        /* rates and error rates alone, with ideal codes */
    bool is_coded;        /* real frames are run */
    unsigned common_bits; /* of a symbol, where error rates are compared: 1 unless `order` is set */
    const Result *plain;  /* one layer without shaping; null until the point is open */
    Channel *channel;     /* the same channel, with water-filling if the settings have it */
    double limit;
} SnrPoint;

/* Everything down to `common_bits`. */
SnrPoint snr_point_of(const Settings *settings, const Progress *progress, bool is_brief);

/* The settings of the point's plain link. The caller releases them. */
const Settings *snr_point_plain_settings(const SnrPoint *point);

/* It borrows the result of those settings. Close it whether this succeeds or not. */
Status snr_point_open(SnrPoint *point, const Result *plain);
void snr_point_close(SnrPoint *point);

/* As capacity_gap_of, against the limit. */
CapacityGap snr_point_gap(const SnrPoint *point, double rate);

typedef struct Scheme Scheme;

/* How a family of schemes is run and costed. */
typedef struct {
    Status (*run)(const Scheme *scheme, const SnrPoint *point, Outcome *outcome);

    /* Its cost on a channel of so many taps, if its filters grew in proportion. */
    double (*operations)(const Scheme *scheme, const SnrPoint *point, const Outcome *outcome,
                         double taps);
} SchemeKind;

enum {
    SCHEME_IF_CHOSEN = 1 << 0,  /* it takes part only if its allocation is the settings' */
    SCHEME_NEEDS_CODE = 1 << 1, /* it has no rate with ideal codes */
    SCHEME_COST_TRACE = 1 << 2, /* it is in the plot of cost against the channel's length */
    SCHEME_BY_SNR = 1 << 3      /* with --over, its row stands with the others of the same SNR */
};

struct Scheme {
    const char *name;
    char marker;
    Ink ink;
    unsigned flags;
    const SchemeKind *kind;
    Allocation allocation;    /* of the layers */
    unsigned bits;            /* of a trellis's symbols */
    const Baseline *baseline; /* of the others */
};

enum { MOST_SCHEMES = 24 };

/* Lists those that take part at these settings, and returns how many they are. */
size_t schemes_for(const Settings *settings, const Scheme *schemes[MOST_SCHEMES]);

Status scheme_run(const Scheme *scheme, const SnrPoint *point, Outcome *outcome);

/* What the scheme pays for a whitening filter. The costs of its kind leave that out. */
double scheme_whitening_operations(const Scheme *scheme, const SnrPoint *point);

/* The exact total of so many equal-rate layers, and their short filter. */
Status scheme_run_layers(const SnrPoint *point, uint64_t layers, Outcome *outcome);

/* ---- For the families of schemes, in scheme_layers.c and scheme_baselines.c ---- */

extern const SchemeKind LAYERS_KIND, SOFT_LAYERS_KIND, ONE_LAYER_KIND, TRELLIS_KIND, BASELINE_KIND;

/* The point's settings with these layers. The caller releases them. */
Settings *snr_point_settings(const SnrPoint *point, Allocation allocation, uint64_t layers);

/* Runs the layers at these settings. */
Status scheme_run_link(const char *name, const Settings *settings, const SnrPoint *point,
                       Outcome *outcome);

/* The factor by which filters and taps grow on a channel of this many taps. */
double snr_point_growth(const SnrPoint *point, double taps);

/* A receiver with a filter of one length. */
typedef struct {
    double rate, operations;
    double length; /* which the design may have cut */
    SignificantTaps taps;
} FilterTrial;

typedef Status (*FilterTrialFunction)(const void *context, size_t length, FilterTrial *trial);

/* Finds the shortest filter that has the rate of this length, and writes its cost to the outcome.
 */
Status scheme_shorten_filter(FilterTrialFunction run_trial, const void *context, size_t length,
                             const char *name, Outcome *outcome);

/* ---- A comparison, in comparison.c ---- */

/* The results that `compare` has so far for every scheme and SNR, and the plots that show them. */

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
 * near it. Empty until a scheme has a rate. Schemes tie if their intervals cannot separate them. */
Label comparison_headline(const Comparison *comparison, bool *is_tie);

/* For a comparison whose first point is open. */
Chart plot_rate_against_cost(const Comparison *comparison);
Chart plot_rates_against_snr(const Comparison *comparison);
Chart plot_errors_against_snr(const Comparison *comparison);
Chart plot_cost_against_length(const Comparison *comparison);

#endif
