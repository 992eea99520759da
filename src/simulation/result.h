/* Everything known about the link at one choice of settings. Rates are in bits per channel use,
 * and a figure that was not computed is NaN. */
#ifndef ISILAB_SRC_SIMULATION_RESULT_H
#define ISILAB_SRC_SIMULATION_RESULT_H

#include "models/dsp/tally.h"
#include "models/rates/analysis.h"
#include "src/settings/settings.h"

/* A frame is one codeword of every layer. */
typedef struct {
    size_t block; /* 0 for the ideal code */
    size_t information;
    bool has_rates; /* they are chosen at once where there are exact rates, or else by a simulation
                     */
    uint64_t frames, frames_planned;
    uint64_t bit_errors, frame_errors;
    uint64_t passes; /* of the receiver, in all frames */
} CodedTotal;

/* What one layer's decoder has done in the frames so far. */
typedef struct {
    uint64_t bit_errors, frame_errors;
    uint64_t first_errors; /* frames in which no earlier layer had failed */
    uint64_t iterations;
    double sinr;  /* with soft feedback: the sum of that in each frame's last pass */
    size_t edges; /* of its code's graph */
} LayerCounts;

/* A shared object (see shared_new). */
typedef struct {
    const Settings *settings;
    const Link *link;
    double exact, gaussian; /* totals */
    Estimate simulated;     /* total */
    double filter_loss;     /* what an endless filter would add to the total */
    uint64_t symbols;       /* simulated so far, a layer */
    uint64_t symbols_planned;

    CodedTotal coded;

    size_t layers; /* the length of these four */
    LayerCode *codes;
    LayerCounts *counts;

    LayerAnalysis *analysis;
    Estimate *estimates;
} Result;

/* The link, and all that needs no samples. The caller releases *result. */
Status result_analyse(const Settings *settings, const StopFlag *stop, Result **result);

/* With soft feedback: chooses the codes by the model alone, with no trial frames. */
Status result_fit_codes(Result *result, const StopFlag *stop);

/* The sum of the code rates, in bits a real dimension, without layers whose given code is too fast
 * for them or for an earlier layer. */
double result_supported_rate(const Result *result);

/* Its settings with the powers written out, as by settings_fix_powers. */
Settings *result_fixed_powers(const Result *result);

/* Gives the layers these codes. */
void result_set_codes(Result *result, const LayerCode *codes);

/* For publishing while the original goes on changing. */
Result *result_copy(const Result *result);

/* The total to quote: the simulated one once there is one, and until then the exact one. */
double result_total(const Result *result);

/* The same for one layer, from 0. */
double result_layer_rate(const Result *result, size_t layer);

/* The total to compare with another: the exact one, which has no noise in it, if there is one. */
double result_expected(const Result *result);

GapSplit result_split_gap(const Result *result);

/* Of the simulation, from 0 to 1. */
double result_share_done(const Result *result);

/* Empty unless the filter is short enough to cost noticeable rate. */
Label result_filter_warning(const Result *result);

/* A figure for one channel use, for a second. NaN without a symbol rate. */
double result_per_second(const Result *result, double per_use);

/* How well a link performs, worked out from its Result: how far a rate is from capacity, and what
 * real codes deliver. */

/* ---- The gap to capacity ---- */

/* Three ways to state a total rate. */
typedef enum {
    MEASURE_RATE,  /* in bits per channel use */
    MEASURE_SHARE, /* of capacity, in percent */
    MEASURE_GAP,   /* in dB: how much less SNR an ideal scheme needs for this rate */
    MEASURE_COUNT
} Measure;

/* A rate in each measure. The errors are half-widths of the 95 % interval. What is not known is
 * NaN. */
typedef struct {
    double value[MEASURE_COUNT], error[MEASURE_COUNT];
} CapacityGap;

/* For a rate that has no error, and for the simulated total with its error. */
CapacityGap capacity_gap_of(const Result *result, double rate);
CapacityGap capacity_gap_simulated(const Result *result);

/* For capacity itself: 100 % and 0 dB. With NaN, every measure is unknown. */
CapacityGap capacity_gap_of_limit(double capacity);

/* ---- Real codes ---- */

/* Rates and error rates of real codes. Each is NaN where there is no code, or no frame yet. */
typedef struct {
    double rate; /* bits per channel use, for the total; the code's own for a layer */
    double fer, ber;
    double throughput;
    double iterations; /* mean */
    double passes;     /* of the receiver in a frame, on average; only for the total */
} CodedFigures;

CodedFigures coded_total(const Result *result);
CodedFigures coded_layer(const Result *result, size_t layer);

/* The delivered rate in bits per channel use: the total with ideal codes, and the throughput with
 * real ones. Until a frame has been run, it is the planned throughput. */
double coded_delivered(const Result *result);

/* The energy of an information bit over N0. NaN where no code carries any. */
double coded_ebn0_db(const Result *result);

/* How many layers are too weak for any code. */
size_t coded_idle_layers(const Result *result);

/* The finite-length bounds at this block and fer, summed over the layers, in bits per channel use.
 */
ShortRates coded_limits(const Result *result);

/* What ideal codes would carry with this receiver. Soft feedback raises it above the exact total,
 * to the area under the layers' transfer curves. */
double coded_ideal_rate(const Result *result);

/* Four losses that add up to capacity less throughput. Under fading `block_length` is NaN, and
 * `code` includes it. */
typedef struct {
    double layering, block_length, code, lost_frames;
} CodedLosses;

CodedLosses coded_losses(const Result *result);

/* The throughput that a code with an automatic rate is designed for; NaN for any other code. */
double coded_planned_throughput(const Result *result);

#endif
