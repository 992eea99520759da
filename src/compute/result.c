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
#include <string.h>

static const double NOTICEABLE_SHARE = 0.01;

static void finish_result(void *object) {
    Result *result = object;
    shared_release(result->settings);
    free(result->codes);
    free(result->powers);
    free(result->analysis);
    free(result->estimates);
}

static void *duplicate(const void *array, size_t count, size_t size) {
    void *copy = allocate(count, size);
    return array != NULL ? memcpy(copy, array, count * size) : copy;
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

static Status analyse(Result *result, const Link *link, const Spectrum *spectrum,
                      const Cancel *cancel) {
    const Settings *settings = result->settings;
    const AllocationRequest request = {.link = link,
                                       .layers = result->layers,
                                       .weights = settings->powers ? settings->powers->real : NULL,
                                       .cancel = cancel};
    Status status = allocate_power((Allocation)settings->allocation, &request, result->powers);
    if (status == STATUS_OK)
        status = analyse_layers(link, result->powers, result->layers, cancel, result->analysis);
    if (status == STATUS_OK)
        status = analyse_filter_loss(link, spectrum, result->powers, result->analysis,
                                     result->layers, cancel, &result->filter_loss);
    if (status != STATUS_OK)
        return status;

    const uint64_t frame_symbols = BLOCKS_PER_FRAME * medium_block_length(link);
    result->symbols_planned =
        (settings->symbols + frame_symbols - 1) / frame_symbols * frame_symbols;
    result->delay = link->delay;
    result->dimensions = result->received_power = 1.0;
    result->capacity = capacity_iid(spectrum, link->noise_variance);
    result->capacity_waterfilling = capacity_waterfilling(spectrum, link->noise_variance);
    for (size_t m = 0; m < result->layers; m++) {
        result->exact += result->analysis[m].exact;
        result->gaussian += result->analysis[m].gaussian;
        result->estimates[m] = result->simulated;
    }
    coded_choose_rates(result);
    return STATUS_OK;
}

Status result_analyse(const Settings *settings, const Cancel *cancel, Result **result) {
    *result = result_copy(&(Result){
        .settings = settings, .layers = settings->layers, .simulated = {(double)NAN, (double)NAN}});
    Setup setup;
    Status status = setup_open_with_spectrum(settings, &setup);
    if (status == STATUS_OK)
        status = analyse(*result, &setup.link, setup.spectrum, cancel);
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
    return result->exact;
}

double result_limit(const Result *result) {
    return result->capacity;
}

double result_input_capacity(const Result *result) {
    return result->capacity;
}

GapSplit result_split_gap(const Result *result) {
    return staircase_split_gap(result->analysis, result->layers, result_input_capacity(result));
}

double result_share_done(const Result *result) {
    if (result->coded.frames < result->coded.frames_planned)
        return (double)result->coded.frames / (double)result->coded.frames_planned;
    return result->symbols_planned > 0 ? (double)result->symbols / (double)result->symbols_planned
                                       : 1.0;
}

Label result_filter_warning(const Result *result) {
    if (!(result->filter_loss > NOTICEABLE_SHARE * result->capacity))
        return label("%s", "");
    return label("the filter is too short and costs %s bit; raise filter-length",
                 number_fixed(result->filter_loss, number_rate_decimals(result->capacity)).text);
}
