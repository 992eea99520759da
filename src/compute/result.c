#include "src/compute/result.h"

#include "models/allocation/allocation.h"
#include "models/channel/capacity.h"
#include "models/receiver/medium.h"
#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/compute/coded.h"
#include "src/compute/setup.h"

#include <math.h>
#include <stdlib.h>

static const double NOTICEABLE_SHARE = 0.01;

static void finish_result(void *object) {
    Result *result = object;
    shared_release(result->settings);
    free(result->codes);
    free(result->powers);
    free(result->analysis);
    free(result->estimates);
}

Result *result_copy(const Result *result) {
    Result *copy = shared_new(sizeof *copy, finish_result);
    *copy = *result;
    shared_retain(copy->settings);
    copy->codes = duplicate(result->codes, result->layers, sizeof(LayerCode));
    copy->powers = duplicate(result->powers, result->layers, sizeof(double));
    copy->analysis = duplicate(result->analysis, result->layers, sizeof(LayerAnalysis));
    copy->estimates = duplicate(result->estimates, result->layers, sizeof(Estimate));
    return copy;
}

static Status analyse_rates(Result *result, const Setup *setup, const Cancel *cancel) {
    const Link *link = &setup->link;
    Status status = analyse_layers(link, result->powers, result->layers, cancel, result->analysis);
    if (status == STATUS_OK)
        status = analyse_filter_loss(link, setup->link_spectrum, result->powers, result->analysis,
                                     result->layers, cancel, &result->filter_loss);
    result->filter_loss *= result->dimensions;
    result->input_capacity =
        result->dimensions * capacity_iid(setup->link_spectrum, link->noise_variance);
    for (size_t m = 0; m < result->layers; m++) {
        result->exact += result->analysis[m].exact *= result->dimensions;
        result->gaussian += result->analysis[m].gaussian *= result->dimensions;
    }
    return status;
}

/* Under fading, only the simulation has anything to say. */
static void leave_rates_open(Result *result) {
    const double unknown = (double)NAN;
    result->exact = result->gaussian = result->filter_loss = result->input_capacity = unknown;
    for (size_t m = 0; m < result->layers; m++)
        result->analysis[m] = (LayerAnalysis){undecoded_power(result->powers, result->layers, m),
                                              unknown, unknown, unknown, unknown};
}

static double find_better_delay(const Setup *setup, size_t delay) {
    const size_t length = setup->link.filter_length;
    double most = 1.5 * channel_energy_seen(setup->channel, length, delay);
    double best = (double)NAN;
    for (size_t other = 0; most < 1.0 && other < setup->channel->length; other++) {
        const double seen = channel_energy_seen(setup->channel, length, other);
        best = seen > most ? (double)other : best;
        most = fmax(most, seen);
    }
    return best;
}

static Status analyse(Result *result, const Setup *setup, const Cancel *cancel) {
    const Settings *settings = result->settings;
    const Link *link = &setup->link;
    const uint64_t fewest_symbols = BLOCKS_PER_FRAME * medium_counted_length(link);
    result->symbols_planned =
        (settings->symbols + fewest_symbols - 1) / fewest_symbols * fewest_symbols;
    result->delay =
        (double)link->delay - (double)(link->channel->length - setup->channel->length) / 2.0;
    result->better_delay = find_better_delay(
        setup, (size_t)fmin(fmax(result->delay, 0.0), (double)setup->channel->length - 1.0));
    result->dimensions = setup_dimensions(settings);
    result->noise_variance = link->noise_variance;
    result->capacity = setup_capacity(settings, setup, setup->noise_variance);
    result->capacity_waterfilling = setup_waterfilling(settings, setup, setup->noise_variance);
    for (size_t m = 0; m < result->layers; m++)
        result->estimates[m] = result->simulated;

    const AllocationRequest request = {.link = link,
                                       .layers = result->layers,
                                       .weights = settings->powers ? settings->powers->real : NULL,
                                       .cancel = cancel};
    Status status = allocate_power((Allocation)settings->allocation, &request, result->powers);
    if (status == STATUS_OK && settings->fading != FADING_OFF)
        leave_rates_open(result);
    else if (status == STATUS_OK)
        status = analyse_rates(result, setup, cancel);
    if (status == STATUS_OK)
        coded_choose_rates(result);
    return status;
}

Status result_analyse(const Settings *settings, const Cancel *cancel, Result **result) {
    *result = result_copy(&(Result){
        .settings = settings, .layers = settings->layers, .simulated = {(double)NAN, (double)NAN}});
    Setup setup;
    Status status = setup_open_with_spectrum(settings, &setup);
    if (status == STATUS_OK)
        status = analyse(*result, &setup, cancel);
    setup_close(&setup);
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

double result_limit(const Result *result) {
    return result->settings->shaping == SHAPING_WATERFILLING ? result->capacity_waterfilling
                                                             : result->capacity;
}

GapSplit result_split_gap(const Result *result) {
    return staircase_split_gap(result->analysis, result->layers, result->dimensions,
                               result->input_capacity);
}

double result_share_done(const Result *result) {
    if (result->coded.frames < result->coded.frames_planned)
        return (double)result->coded.frames / (double)result->coded.frames_planned;
    return result->symbols_planned > 0 ? (double)result->symbols / (double)result->symbols_planned
                                       : 1.0;
}

Label result_filter_warning(const Result *result) {
    if (!(result->filter_loss > NOTICEABLE_SHARE * result_limit(result)))
        return label("%s", "");
    const Label delay =
        isnan(result->better_delay)
            ? label("%s", "")
            : label(", or centre it on the strong taps with delay %.0f", result->better_delay);
    return label("the filter is too short and costs %s bit; raise filter-length%s",
                 number_fixed(result->filter_loss, number_rate_decimals(result->capacity)).text,
                 delay.text);
}
