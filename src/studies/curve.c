#include "src/studies/curve.h"

#include <math.h>

#include "models/mlc/build.h"
#include "models/mlc/soft_demapper.h"
#include "src/settings/code.h"
#include "src/settings/edit.h"
#include "src/settings/value.h"
#include "src/simulation/config.h"
#include "src/simulation/result.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"

static const double WHOLE_SPAN_DB = 40.0;

/* A shared object. */
typedef struct {
    Curve curve;
    const Result *point;
    CurveExtent extent;
} Request;

SnrRange curve_range(double snr_db, int zoom, SnrRange before) {
    const Setting *snr = setting_named("snr");
    const double span = ldexp(WHOLE_SPAN_DB, -zoom);
    if (zoom > 0 && fabs(before.high_db - before.low_db - span) < 1e-9 &&
        fabs(snr_db - before.low_db - span / 2.0) < 0.42 * span)
        return before;
    const double low = zoom > 0 ? fmin(fmax(snr_db - span / 2.0, snr->lowest), snr->highest - span)
                       : snr_db < -10.0 ? -40.0
                       : snr_db > 30.0  ? 20.0
                                        : -10.0;
    return (SnrRange){low, low + span};
}

static Label describe_progress(const Curve *curve, const Variation *variation) {
    const Point *last = variation->count > 0 ? &variation->points[variation->count - 1] : NULL;
    if (last != NULL && last->is_simulated) {
        const double share = (double)last->result->symbols / (double)last->result->symbols_planned;
        return label("simulating the curve %.0f %%",
                     floor(100.0 * ((double)last->place + share * CURVE_SIMULATION_STRIDE) /
                           (CURVE_POINTS - 1 + CURVE_SIMULATION_STRIDE)));
    }
    size_t known = 0;
    for (size_t i = 0; i < CURVE_POINTS; i++)
        known += isnan(curve->exact[i].value[MEASURE_RATE]) ? 0U : 1U;
    return known > 0 ? label("computing the curve %zu %%", 100 * known / CURVE_POINTS)
                     : curve->progress;
}

/* The context is the curve without the points of this job. */
static const void *snapshot(const Variation *variation) {
    const Curve *base = variation->context;
    Curve *curve = shared_new_holding(sizeof *curve, base->settings);
    *curve = *base;
    for (size_t i = 0; i < variation->count; i++) {
        const Point *point = &variation->points[i];
        if (point->is_simulated) {
            curve->simulated[point->place] = capacity_gap_simulated(point->result);
            curve->is_settled[point->place] = !point->needs_simulation;
        } else if (point->result != NULL) {
            curve->exact[point->place] = capacity_gap_of(point->result, point->result->exact);
        }
    }
    curve->progress = describe_progress(curve, variation);
    return curve;
}

static Status trace_capacity(Curve *curve) {
    double capacities[CURVE_POINTS];
    Channel *channel = NULL;
    if (!isnan(curve->capacity[0].value[MEASURE_RATE]))
        return STATUS_OK;
    const LinkConfig config = link_config_of(curve->settings);
    Status status = link_build_channel(&config, &channel);
    if (status == STATUS_OK)
        status = channel_capacities(channel, curve->snr_db, CURVE_POINTS, capacities);
    for (size_t i = 0; i < CURVE_POINTS && status == STATUS_OK; i++)
        curve->capacity[i] = capacity_gap_of_limit(capacities[i]);
    channel_destroy(channel);
    return status;
}

static void add_point(Variation *variation, const Curve *curve, size_t place, bool is_simulated) {
    variation_add(variation, settings_at_snr(curve->settings, curve->snr_db[place]), is_simulated)
        ->place = place;
}

/* The outline is every fourth point. It is computed first, and the points between afterwards. */
static Status trace_exact(Variation *variation, Curve *curve, bool is_outline) {
    for (size_t i = 0; i < CURVE_POINTS; i++)
        if ((i % CURVE_SIMULATION_STRIDE == 0) == is_outline &&
            isnan(curve->exact[i].value[MEASURE_RATE]))
            add_point(variation, curve, i, false);
    const Status status = variation_analyse(variation);
    curve->has_outline = true;
    if (status == STATUS_OK)
        variation_publish(variation);
    return status;
}

static Status simulate_points(Variation *variation, Curve *curve, const Result *finished) {
    Status status = STATUS_OK;
    for (size_t i = 0; i < CURVE_POINTS && status == STATUS_OK; i += CURVE_SIMULATION_STRIDE) {
        if (curve->is_settled[i])
            continue;
        if (curve->snr_db[i] == finished->settings->snr_db) {
            curve->simulated[i] = capacity_gap_simulated(finished);
            curve->is_settled[i] = true;
        } else {
            add_point(variation, curve, i, true);
            status = variation_run(variation);
        }
    }
    return status;
}

static Status run_curve(Job *job, const void *input) {
    const Request *request = input;
    Curve curve = request->curve;
    Variation variation = {.job = job,
                           .context = &curve,
                           .snapshot = snapshot,
                           .simulate = variation_simulate_rates,
                           .shows_partial_results = true};
    const bool has_exact_rates = link_has_exact_rates((FadingKind)curve.settings->fading);
    curve.has_outline |= !has_exact_rates;
    Status status = trace_capacity(&curve);
    if (status == STATUS_OK)
        variation_publish(&variation);
    const bool traces_exact = has_exact_rates && request->extent >= CURVE_EXACT;
    if (status == STATUS_OK && traces_exact)
        status = trace_exact(&variation, &curve, true);
    if (status == STATUS_OK && traces_exact)
        status = trace_exact(&variation, &curve, false);
    if (status == STATUS_OK && request->extent == CURVE_SIMULATED && request->point->symbols > 0)
        status = simulate_points(&variation, &curve, request->point);
    return variation_finish(&variation, status);
}

static void finish_request(void *object) {
    Request *request = object;
    shared_release(request->curve.settings);
    shared_release(request->point);
}

bool curve_suits(const Curve *curve, const Settings *settings, SnrRange range) {
    return curve != NULL && curve->snr_db[0] == range.low_db &&
           fabs(curve->snr_db[CURVE_POINTS - 1] - range.high_db) < 1e-9 &&
           (curve->settings == settings ||
            settings_same_link(curve->settings, settings, setting_named("snr")));
}

CurveExtent curve_extent(const Result *point, bool is_done) {
    const bool is_fitting = code_has_soft_feedback(point->settings) && !point->coded.has_rates;
    return is_done ? CURVE_SIMULATED : is_fitting ? CURVE_CAPACITY : CURVE_EXACT;
}

void curve_start(Worker *worker, const Result *point, SnrRange range, const Curve *earlier,
                 CurveExtent extent) {
    const Settings *settings = point->settings;
    Request *request = shared_new(sizeof *request, finish_request);
    Curve *curve = &request->curve;
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        curve->snr_db[i] =
            range.low_db + (range.high_db - range.low_db) * (double)i / (CURVE_POINTS - 1);
        curve->capacity[i] = curve->exact[i] = curve->simulated[i] =
            capacity_gap_of_limit((double)NAN);
    }
    if (curve_suits(earlier, settings, range))
        *curve = *earlier;
    curve->settings = shared_retain(settings);
    curve->progress = label("computing the curve");
    request->point = shared_retain(point);
    request->extent = extent;
    worker_submit(worker, run_curve, request);
}

/* ---- The share of capacity against the number of layers ---- */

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

/* The context is the snapshot without its points. */
static const void *layering_snapshot(const Variation *variation) {
    const Layering *base = variation->context;
    Layering *layering = shared_new_holding(sizeof *layering, base->settings);
    *layering = *base;
    for (size_t i = 0; i < variation->count; i++) {
        const Point *point = &variation->points[i];
        const Result *result = point->result;
        if (result == NULL || point->needs_simulation)
            continue;
        const double capacity = result->link->limit;
        layering->shares[point->settings->allocation][point->place] =
            100.0 * coded_ideal_rate(result) / capacity;
        if (result->coded.block > 0) {
            layering->limit[point->place] =
                100.0 * coded_limits(result).normal_approximation / capacity;
            layering->planned[point->place] = 100.0 * coded_planned_throughput(result) / capacity;
        }
    }
    return layering;
}

static Status inspect_layering(Job *job, const void *inspection) {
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
                           .snapshot = layering_snapshot,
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
    shared_release(layering.settings);
    return status;
}

const Inspector LAYERING_INSPECTOR = {.job = inspect_layering};
