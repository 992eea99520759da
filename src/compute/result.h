/* Everything known about the link at one choice of settings. Rates are in bits per channel use,
 * and a figure that was not computed is NaN. */
#ifndef ISILAB_SRC_COMPUTE_RESULT_H
#define ISILAB_SRC_COMPUTE_RESULT_H

#include "models/rates/staircase.h"
#include "models/receiver/tally.h"
#include "src/settings/settings.h"

typedef struct {
    size_t information; /* bits in a frame; 0 if it has no code */
    double margin_db;
    uint64_t bit_errors, frame_errors;
    uint64_t first_errors; /* frames in which no earlier layer had failed */
    uint64_t iterations;
} LayerCode;

/* A frame is one codeword of every layer. */
typedef struct {
    size_t block; /* 0 for the ideal code */
    size_t information;
    uint64_t frames, frames_planned;
    uint64_t bit_errors, frame_errors;
} CodedTotal;

/* A shared object (see shared_new). */
typedef struct {
    const Settings *settings;
    double delay;          /* the one in use, counted along the taps */
    double better_delay;   /* one at which the filter would see far more of the taps, or NaN */
    double dimensions;     /* real ones in a channel use */
    double noise_variance; /* where the received signal has power 1 */
    double input_capacity; /* for the spectrum that is really sent */
    double capacity, capacity_waterfilling;
    double exact, gaussian; /* totals */
    Estimate simulated;     /* total */
    double filter_loss;     /* what an endless filter would add to the total */
    uint64_t symbols;       /* simulated so far, a layer */
    uint64_t symbols_planned;

    CodedTotal coded;

    size_t layers; /* the length of these four */
    LayerCode *codes;
    double *powers;
    LayerAnalysis *analysis;
    Estimate *estimates;
} Result;

/* The allocation and all that needs no samples. The caller releases *result. */
Status result_analyse(const Settings *settings, const Cancel *cancel, Result **result);

/* For publishing while the original goes on changing. */
Result *result_copy(const Result *result);

/* The total to quote: the simulated one once there is one, and until then the exact one. */
double result_total(const Result *result);

/* The same for one layer, from 0. */
double result_layer_rate(const Result *result, size_t layer);

/* The total to compare with another: the exact one, which has no noise in it, if there is one. */
double result_expected(const Result *result);

/* The capacity that the percentage and the gap refer to. */
double result_limit(const Result *result);

GapSplit result_split_gap(const Result *result);

/* Of the simulation, from 0 to 1. */
double result_share_done(const Result *result);

/* Empty unless the filter is short enough to cost noticeable rate. */
Label result_filter_warning(const Result *result);

#endif
