#include "src/results/result.h"

#include "models/allocation/allocation.h"
#include "models/ldpc/family.h"
#include "models/rates/layer_rate.h"
#include "models/units.h"
#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/results/code_rates.h"
#include "src/results/link.h"
#include "src/settings/code.h"

#include <math.h>
#include <stdlib.h>

static const double NOTICEABLE_SHARE = 0.01;

static void finish_result(void *object) {
    Result *result = object;
    shared_release(result->settings);
    free(result->codes);
    shared_release(result->link);
    free(result->analysis);
    free(result->estimates);
}

Result *result_copy(const Result *result) {
    Result *copy = shared_new(sizeof *copy, finish_result);
    *copy = *result;
    shared_retain(copy->settings);
    copy->codes = duplicate(result->codes, result->layers, sizeof(LayerCode));
    shared_retain(copy->link);
    copy->analysis = duplicate(result->analysis, result->layers, sizeof(LayerAnalysis));
    copy->estimates = duplicate(result->estimates, result->layers, sizeof(Estimate));
    return copy;
}

void result_set_codes(Result *result, const LayerCode *codes) {
    result->coded.information = 0;
    for (size_t m = 0; m < result->layers; m++) {
        const LayerCode code = {.information = codes[m].information,
                                .margin_db = codes[m].margin_db,
                                .limits = result->codes[m].limits};
        result->codes[m] = code;
        result->coded.information += codes[m].information;
    }
    result->coded.has_rates = true;
    result->coded.frames_planned =
        result->coded.information > 0 && code_is_runnable(result->settings)
            ? result->settings->frames
            : 0;
}

/* Where a few later layers are most of the disturbance, the LLRs are far from Gaussian, and the
 * codes need more margin, the long designs most of all. `lumps` sums the squares of those layers'
 * shares of it. The factors are a fit on one tap. */
static double dependable_rate(const Result *result, size_t layer, double rate) {
    const double *powers = result->link->powers;
    double lumps = 0.0;
    for (size_t m = layer + 1; m < result->layers && powers[layer] > 0.0; m++)
        lumps += pow(result->analysis[layer].sinr * powers[m] / powers[layer], 2.0);
    const double more_db =
        (family_is_long((double)result->coded.block) ? 0.9 : 0.35) * (lumps - 0.2);
    return more_db > 0.0 ? rate_gaussian(sinr_for_rate(rate) / from_db(more_db)) : rate;
}

/* Layers of equal rate share one code. */
static void plan_codes(Result *result) {
    const Settings *settings = result->settings;
    if (settings->code == CODE_IDEAL)
        return;
    result->coded = (CodedTotal){.block = code_block(settings), .frames_planned = settings->frames};
    for (size_t m = 0; m < result->layers; m++) {
        const double rate = result->analysis[m].exact / result->link->channel->dimensions;
        result->codes[m] = isnan(rate) ? (LayerCode){.margin_db = rate, .limits = {rate, rate}}
                           : m > 0 && settings->allocation == ALLOCATION_EQUAL_RATE
                               ? result->codes[0]
                               : code_for_layer(settings, rate, dependable_rate(result, m, rate));
    }
    if (result->link->has_exact_rates)
        result_set_codes(result, result->codes);
}

static Status analyse(Result *result, const Cancel *cancel) {
    const Link *link = result->link;
    const Span span = link_span(link, 0);
    const uint64_t fewest = 2 * (span.block_length - 2 * span.guard);
    const double unknown = (double)NAN;
    result->symbols_planned = (result->settings->symbols + fewest - 1) / fewest * fewest;
    result->simulated = (Estimate){unknown, unknown};
    for (size_t m = 0; m < link->layers; m++) {
        result->estimates[m] = result->simulated;
        result->analysis[m] = (LayerAnalysis){undecoded_power(link->powers, link->layers, m),
                                              unknown, unknown, unknown, unknown};
    }
    const Status status =
        link->has_exact_rates
            ? analyse_layers(&link->window, link->powers, link->layers, cancel, result->analysis)
            : STATUS_OK;
    for (size_t m = 0; m < link->layers; m++) {
        result->exact += result->analysis[m].exact;
        result->gaussian += result->analysis[m].gaussian;
    }
    result->filter_loss =
        isnan(result->exact)
            ? unknown
            : analyse_filter_loss(link->shaped, link->powers, result->analysis, link->layers);
    if (status == STATUS_OK)
        plan_codes(result);
    return status;
}

Status result_analyse(const Settings *settings, const Cancel *cancel, Result **result) {
    *result = result_copy(&(Result){.settings = settings, .layers = settings->layers});
    Status status = link_build(settings, cancel, &(*result)->link);
    if (status == STATUS_OK)
        status = analyse(*result, cancel);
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
    const Taps *taps = link->channel->taps;
    const size_t now = (size_t)fmin(fmax(link_delay(link), 0.0), (double)taps->length - 1.0);
    double most = 1.5 * taps_energy_seen(taps, link->window.length, now);
    Label advice = label("%s", "");
    for (size_t delay = 0; most < 1.0 && delay < taps->length; delay++) {
        const double seen = taps_energy_seen(taps, link->window.length, delay);
        advice =
            seen > most ? label(", or centre it on the strong taps with delay %zu", delay) : advice;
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
