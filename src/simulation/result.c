#include "src/simulation/result.h"

#include <math.h>
#include <stdlib.h>

#include "models/dsp/units.h"
#include "models/mlc/soft_plan.h"
#include "src/settings/code.h"
#include "src/settings/edit.h"
#include "src/simulation/config.h"
#include "src/util/memory.h"
#include "src/util/number.h"

static const double NOTICEABLE_SHARE = 0.01;

static void finish_result(void *object) {
    Result *result = object;
    shared_release(result->settings);
    free(result->codes);
    free(result->counts);
    shared_release(result->link);
    free(result->analysis);
    free(result->estimates);
}

Result *result_copy(const Result *result) {
    Result *copy = shared_new(sizeof *copy, finish_result);
    *copy = *result;
    shared_retain(copy->settings);
    copy->codes = duplicate(result->codes, result->layers, sizeof(LayerCode));
    copy->counts = duplicate(result->counts, result->layers, sizeof(LayerCounts));
    shared_retain(copy->link);
    copy->analysis = duplicate(result->analysis, result->layers, sizeof(LayerAnalysis));
    copy->estimates = duplicate(result->estimates, result->layers, sizeof(Estimate));
    return copy;
}

void result_set_codes(Result *result, const LayerCode *codes) {
    result->coded.information = 0;
    for (size_t m = 0; m < result->layers; m++) {
        result->codes[m] = codes[m];
        result->coded.information += codes[m].information;
    }
    result->coded.has_rates = true;
    result->coded.frames_planned =
        result->coded.information > 0 && code_is_runnable(result->settings)
            ? result->settings->frames
            : 0;
}

Status result_fit_codes(Result *result, const StopFlag *stop) {
    const Link *link = result->link;
    const CodeConfig config = code_config_of(result->settings, 1);
    const Status status = soft_plan_codes(
        &(SoftRequest){&link->spec, link->layers, link->powers, 0, &config, stop}, result->codes);
    if (status == STATUS_OK)
        result_set_codes(result, result->codes);
    return status;
}

double result_supported_rate(const Result *result) {
    double rate = 0.0;
    for (size_t m = 0; m < result->layers && !(result->codes[m].margin_db < 0.0); m++)
        rate += (double)result->codes[m].information / (double)result->coded.block;
    return rate;
}

Settings *result_fixed_powers(const Result *result) {
    Settings *settings = settings_copy(result->settings);
    settings_fix_powers(settings, result->link->powers);
    return settings;
}

/* Under fading and with soft feedback, choosing the codes takes long enough to be left for later.
 */
static void plan_codes(Result *result, const BitChannel *bit_channels) {
    const Settings *settings = result->settings;
    const CodeConfig config = code_config_of(settings, result->layers);
    const double unknown = (double)NAN;
    result->coded = (CodedTotal){.block = config.request.block, .frames_planned = settings->frames};
    for (size_t m = 0; m < result->layers; m++)
        result->codes[m] = (LayerCode){.margin_db = unknown,
                                       .limits = {unknown, unknown},
                                       .achievable = unknown,
                                       .ideal_share = unknown};
    if (!result->link->has_exact_rates || code_has_soft_feedback(settings))
        return;
    layer_codes_choose(&config, bit_channels, result->layers,
                       settings->allocation == ALLOCATION_EQUAL_RATE, result->codes);
    result_set_codes(result, result->codes);
}

static Status analyse(Result *result, const StopFlag *stop) {
    const Link *link = result->link;
    const BlockLayout layout = link_layout(link, 0);
    const uint64_t fewest = 2 * (layout.block_length - 2 * layout.guard);
    const double unknown = (double)NAN;
    result->symbols_planned = (result->settings->symbols + fewest - 1) / fewest * fewest;
    result->simulated = (Estimate){unknown, unknown};
    for (size_t m = 0; m < link->layers; m++) {
        result->estimates[m] = result->simulated;
        result->analysis[m] = (LayerAnalysis){undecoded_power(link->powers, link->layers, m),
                                              unknown, unknown, unknown, unknown};
    }
    BitChannel *bit_channels =
        result->settings->code != CODE_IDEAL ? allocate(link->layers, sizeof(BitChannel)) : NULL;
    const Status status = link->has_exact_rates
                              ? analyse_layers(&link->spec, link->powers, link->layers, stop,
                                               result->analysis, bit_channels)
                              : STATUS_OK;
    for (size_t m = 0; m < link->layers; m++) {
        result->exact += result->analysis[m].exact;
        result->gaussian += result->analysis[m].gaussian;
    }
    result->filter_loss =
        isnan(result->exact)
            ? unknown
            : analyse_filter_loss(link->shaped, link->powers, result->analysis, link->layers);
    if (status == STATUS_OK && bit_channels != NULL)
        plan_codes(result, bit_channels);
    free(bit_channels);
    return status;
}

static void finish_link(void *link) {
    link_finish(link);
}

Status result_analyse(const Settings *settings, const StopFlag *stop, Result **result) {
    const LinkConfig config = link_config_of(settings);
    Link *link = shared_new(sizeof *link, finish_link);
    *result = result_copy(&(Result){.settings = settings, .layers = settings->layers});
    (*result)->link = link;
    Status status = link_build(&config, stop, link);
    if (status == STATUS_OK)
        status = analyse(*result, stop);
    if (status != STATUS_OK) {
        shared_release(*result);
        *result = NULL;
    }
    return status;
}

double result_total(const Result *result) {
    return isnan(result->simulated.rate) ? result->exact : result->simulated.rate;
}

double result_layer_rate(const Result *result, size_t layer) {
    const double simulated = result->estimates[layer].rate;
    return isnan(simulated) ? result->analysis[layer].exact : simulated;
}

double result_expected(const Result *result) {
    return isnan(result->exact) ? result->simulated.rate : result->exact;
}

GapSplit result_split_gap(const Result *result) {
    return staircase_split_gap(result->analysis, result->layers, result->link->channel->dimensions,
                               result->link->shaped->capacity);
}

double result_share_done(const Result *result) {
    if (result->coded.frames < result->coded.frames_planned)
        return (double)result->coded.frames / (double)result->coded.frames_planned;
    return result->symbols_planned > 0 ? (double)result->symbols / (double)result->symbols_planned
                                       : 1.0;
}

/* A delay at which the filter would see far more of the taps, as advice. */
static Label advise_delay(const Link *link) {
    const Taps *taps = channel_physical(link->channel)->taps;
    const size_t now = (size_t)fmin(fmax(link_delay(link) - (double)link->leading_zeros, 0.0),
                                    (double)taps->length - 1.0);
    double most = 1.5 * taps_energy_seen(taps, link->spec.length, now);
    Label advice = label("%s", "");
    for (size_t delay = 0; most < 1.0 && delay < taps->length; delay++) {
        const double seen = taps_energy_seen(taps, link->spec.length, delay);
        advice = seen > most ? label(", or centre it on the strong taps with delay %zu",
                                     link->leading_zeros + delay)
                             : advice;
        most = fmax(most, seen);
    }
    return advice;
}

Label result_filter_warning(const Result *result) {
    if (!(result->filter_loss > NOTICEABLE_SHARE * result->link->limit))
        return label("%s", "");
    return label(
        "the filter is too short and costs %s bit; raise filter-length%s",
        number_fixed(result->filter_loss, number_rate_decimals(result->link->channel->capacity))
            .text,
        advise_delay(result->link).text);
}

double result_per_second(const Result *result, double per_use) {
    return result->settings->symbol_rate > 0.0 ? per_use * result->settings->symbol_rate
                                               : (double)NAN;
}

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
