#include "src/studies/layering.h"

#include "models/mlc/build.h"
#include "models/mlc/soft_demapper.h"
#include "src/settings/code.h"
#include "src/settings/value.h"
#include "src/simulation/performance.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"

#include <math.h>

enum { MOST_SYMBOLS = 100000, SOFT_REACH = 8 };

static const uint64_t LAYERS[LAYERING_POINTS] = {1,  2,  3,  4,   6,   8,   12,  16,  24,  32,
                                                 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024};

uint64_t layering_reach(const Settings *settings) {
    if (code_has_soft_feedback(settings))
        return SOFT_REACH < settings->layers ? MOST_SOFT_LAYERS : SOFT_REACH;
    uint64_t reach = link_has_exact_rates((FadingKind)settings->fading) ? 64 : 16;
    while (reach < settings->layers)
        reach *= 4;
    return reach;
}

static Settings *settings_for(const Settings *given, Allocation allocation, uint64_t layers) {
    Settings *settings = settings_copy(given);
    settings->allocation = allocation;
    settings->layers = layers;
    settings->symbols = link_has_exact_rates((FadingKind)given->fading) ? 0
                        : given->symbols < MOST_SYMBOLS                 ? given->symbols
                                                                        : MOST_SYMBOLS;
    return settings;
}

/* The one that is traced with a code. Without one, only `optimal` adds a curve. */
static Allocation allocation_of(const Settings *settings) {
    return settings->allocation == ALLOCATION_OPTIMAL ||
                   (settings->code != CODE_IDEAL && settings->allocation != ALLOCATION_CUSTOM)
               ? (Allocation)settings->allocation
               : ALLOCATION_EQUAL_RATE;
}

bool layering_has(const Layering *layering, Allocation allocation) {
    return allocation == layering->coded ||
           (allocation < ALLOCATION_OPTIMAL && layering->settings->code == CODE_IDEAL);
}

bool layering_suits(const Layering *layering, const Settings *settings) {
    if (layering == NULL || !layering->is_done)
        return false;
    const Settings *common =
        settings_for(settings, allocation_of(settings), layering_reach(settings));
    const bool suits = settings_same_link(layering->settings, common, NULL);
    shared_release(common);
    return suits;
}

static void finish_layering(void *object) {
    shared_release(((Layering *)object)->settings);
}

/* The context is the snapshot without its points. */
static const void *snapshot(const Variation *variation) {
    Layering *layering = shared_new(sizeof *layering, finish_layering);
    *layering = *(const Layering *)variation->context;
    shared_retain(layering->settings);
    for (size_t i = 0; i < variation->count; i++) {
        const Point *point = &variation->points[i];
        const Result *result = point->result;
        if (result == NULL || point->needs_simulation)
            continue;
        const double capacity = result->link->limit;
        layering->shares[point->settings->allocation][point->place] =
            100.0 *
            (code_has_soft_feedback(point->settings) ? coded_ideal_rate(result)
                                                     : result_total(result)) /
            capacity;
        if (result->coded.block > 0) {
            layering->limit[point->place] =
                100.0 * coded_limits(result).normal_approximation / capacity;
            layering->planned[point->place] = 100.0 * coded_planned_throughput(result) / capacity;
        }
    }
    return layering;
}

Status inspect_layering(Job *job, const void *inspection) {
    const Settings *given = ((const Inspection *)inspection)->result->settings;
    Layering layering = {.coded = allocation_of(given),
                         .settings =
                             settings_for(given, allocation_of(given), layering_reach(given))};
    for (size_t i = 0; i < LAYERING_POINTS; i++) {
        layering.layers[i] = (double)LAYERS[i];
        layering.limit[i] = layering.planned[i] = (double)NAN;
        layering.count += LAYERS[i] <= layering.settings->layers;
        for (size_t allocation = 0; allocation < ALLOCATION_COUNT; allocation++)
            layering.shares[allocation][i] = (double)NAN;
    }
    Variation variation = {.job = job,
                           .context = &layering,
                           .snapshot = snapshot,
                           .simulate = variation_simulate_rates,
                           .fits_codes = true};
    variation_publish(&variation);
    Status status = STATUS_OK;
    for (size_t i = 0; i < layering.count && status == STATUS_OK; i++) {
        variation_publish_if_due(&variation);
        for (Allocation allocation = 0; allocation < ALLOCATION_CUSTOM; allocation++)
            if (layering_has(&layering, allocation))
                variation_add(&variation, settings_for(layering.settings, allocation, LAYERS[i]),
                              layering.settings->symbols > 0)
                    ->place = i;
        status = variation_run(&variation);
    }
    layering.is_done = true;
    status = variation_finish(&variation, status);
    finish_layering(&layering);
    return status;
}
