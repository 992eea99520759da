#include "src/simulation/performance.h"

#include "models/dsp/units.h"
#include "src/settings/code.h"

#include <math.h>

/* ---- The gap to capacity ---- */

CapacityGap capacity_gap_of(const Result *result, double rate) {
    const Link *link = result->link;
    return (CapacityGap){{rate, 100.0 * rate / link->limit, channel_gap_db(link->channel, rate)},
                         {(double)NAN, (double)NAN, (double)NAN}};
}

CapacityGap capacity_gap_simulated(const Result *result) {
    const Estimate total = result->simulated;
    const CapacityGap lower = capacity_gap_of(result, total.rate - total.ci95);
    CapacityGap gap = capacity_gap_of(result, total.rate);
    for (size_t i = 0; i < MEASURE_COUNT; i++)
        gap.error[i] = fabs(gap.value[i] - lower.value[i]);
    return gap;
}

CapacityGap capacity_gap_of_limit(double capacity) {
    const double none = (double)NAN;
    return (CapacityGap){{capacity, isnan(capacity) ? none : 100.0, isnan(capacity) ? none : 0.0},
                         {none, none, none}};
}

/* ---- Real codes ---- */

static double ratio(double part, double whole) {
    return whole > 0.0 ? part / whole : (double)NAN;
}

static double block_of(const Result *result) {
    return result->coded.has_rates ? (double)result->coded.block : 0.0;
}

/* The code bits of a layer in one channel use. */
static double uses_of(const Result *result) {
    return result->link->channel->dimensions * link_data_share(result->link);
}

/* No frames are run, so no error rate is known; the throughput is what the bound promises. */
static CodedFigures of_bound(double rate, double uses, double fer) {
    return (CodedFigures){rate,        (double)NAN, (double)NAN, uses * rate * (1.0 - fer),
                          (double)NAN, (double)NAN};
}

ShortRates coded_limits(const Result *result) {
    ShortRates total = {0.0, 0.0};
    for (size_t m = 0; m < result->layers; m++) {
        total.random_coding += uses_of(result) * result->codes[m].limits.random_coding;
        total.normal_approximation +=
            uses_of(result) * result->codes[m].limits.normal_approximation;
    }
    return total;
}

double coded_ideal_rate(const Result *result) {
    double rate = 0.0;
    for (size_t m = 0; m < result->layers; m++)
        rate += uses_of(result) * result->codes[m].ideal_share;
    return code_has_soft_feedback(result->settings) ? rate : result_expected(result);
}

CodedLosses coded_losses(const Result *result) {
    const CodedFigures total = coded_total(result);
    const double ideal = coded_ideal_rate(result);
    const double normal = coded_limits(result).normal_approximation;
    return (CodedLosses){result->link->limit - ideal, ideal - normal,
                         (isnan(normal) ? ideal : normal) - total.rate,
                         total.rate - total.throughput};
}

double coded_planned_throughput(const Result *result) {
    return code_is_designed_for_fer(result->settings)
               ? coded_total(result).rate * (1.0 - result->settings->fer)
               : (double)NAN;
}

CodedFigures coded_total(const Result *result) {
    const double frames = (double)result->coded.frames;
    const double information = (double)result->coded.information;
    CodedFigures figures = {.rate = uses_of(result) * ratio(information, block_of(result)),
                            .fer = ratio((double)result->coded.frame_errors, frames),
                            .passes = ratio((double)result->coded.passes, frames),
                            .ber = ratio((double)result->coded.bit_errors, frames * information)};
    if (result->settings->code == CODE_RANDOM)
        return of_bound(coded_limits(result).random_coding, 1.0, result->settings->fer);
    /* Where nothing is sent, nothing is lost either. */
    if (figures.rate == 0.0)
        figures.fer = figures.ber = 0.0;
    figures.throughput = figures.rate * (1.0 - figures.fer);
    for (size_t m = 0; m < result->layers; m++)
        figures.iterations += (double)result->counts[m].iterations;
    figures.iterations =
        ratio(figures.iterations, frames * (double)(result->layers - coded_idle_layers(result)));
    return figures;
}

CodedFigures coded_layer(const Result *result, size_t layer) {
    const LayerCode *code = &result->codes[layer];
    const LayerCounts *counts = &result->counts[layer];
    const double frames = (double)result->coded.frames;
    CodedFigures figures = {
        .rate = ratio((double)code->information, block_of(result)),
        .fer = ratio((double)counts->frame_errors, frames),
        .ber = ratio((double)counts->bit_errors, frames * (double)code->information),
        .iterations = ratio((double)counts->iterations, frames)};
    if (result->settings->code == CODE_RANDOM)
        return of_bound(code->limits.random_coding, uses_of(result),
                        result->settings->fer * (double)(layer + 1) / (double)result->layers);
    if (figures.rate == 0.0)
        figures.fer = figures.ber = 0.0;
    figures.throughput = uses_of(result) * figures.rate * (1.0 - figures.fer);
    return figures;
}

double coded_delivered(const Result *result) {
    const CodedFigures total = coded_total(result);
    return result->coded.block == 0   ? result_total(result)
           : !isnan(total.throughput) ? total.throughput
                                      : coded_planned_throughput(result);
}

/* Either kind of signal has the SNR in each real dimension, which is 2 Es / N0 there. */
double coded_ebn0_db(const Result *result) {
    const double rate = coded_total(result).rate / result->link->channel->dimensions;
    return rate > 0.0 ? result->settings->snr_db - to_db(2.0 * rate) : (double)NAN;
}

size_t coded_idle_layers(const Result *result) {
    size_t idle = 0;
    for (size_t m = 0; m < result->layers && result->coded.has_rates; m++)
        idle += result->codes[m].information == 0;
    return idle;
}
