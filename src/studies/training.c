#include "src/studies/training.h"

#include "src/studies/inspect.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>

/* The errors need few symbols, and the comparison no more than the usual number. */
enum { ERROR_WORK = 2000000, MOST_SYMBOLS = 1000000, FADES_SHOWN = 6 };

typedef struct {
    Job *job;
    size_t layers;
    TrainingComparison comparison;
} Work;

static void finish_comparison(void *object) {
    TrainingComparison *comparison = object;
    for (size_t i = 0; i < TRAINING_COUNT; i++) {
        free(comparison->sizes[i]);
        free(comparison->errors[i]);
    }
}

/* Point i is that of training i. */
static const void *snapshot(const Variation *variation) {
    const Work *work = variation->context;
    TrainingComparison *copy = shared_new(sizeof *copy, finish_comparison);
    *copy = work->comparison;
    for (size_t i = 0; i < TRAINING_GENIE; i++) {
        copy->sizes[i] =
            duplicate(copy->sizes[i], (work->layers + 1) * TRACE_SAMPLES, sizeof(double));
        copy->errors[i] = duplicate(copy->errors[i], work->layers, sizeof(double));
    }
    for (size_t i = 0; i < TRAINING_COUNT; i++)
        copy->totals[i] = variation->points[i].needs_simulation
                              ? (Estimate){(double)NAN, (double)NAN}
                              : variation->points[i].result->simulated;
    return copy;
}

/* Averages the estimation error of one kind of training over a number of transmissions. */
typedef struct {
    double *errors, *sizes;
    size_t stride, transmissions;
} ErrorMeter;

static bool measure_estimate(void *context, const StageSignals *signals) {
    const ErrorMeter *meter = context;
    meter->errors[signals->layer] += probe_estimate_error(signals) / (double)meter->transmissions;
    if (signals->index == 0)
        probe_gain_traces(signals, meter->stride, meter->sizes,
                          meter->sizes + (signals->layer + 1) * TRACE_SAMPLES);
    return signals->index + 1 < meter->transmissions;
}

static Status measure_errors(Work *work, const Result *result) {
    const Training training = (Training)result->settings->training;
    ErrorMeter meter = {
        allocate(work->layers, sizeof(double)),
        allocate((work->layers + 1) * TRACE_SAMPLES, sizeof(double)), work->comparison.stride,
        ERROR_WORK / (work->layers * link_layout(result->link, 0).block_length) + 1};
    work->comparison.errors[training] = meter.errors;
    work->comparison.sizes[training] = meter.sizes;
    return probe_stages(result->link, 0, work->layers, result->settings->seed, measure_estimate,
                        &meter, job_stop_flag(work->job));
}

static const Settings *settings_with_training(const Settings *given, Training training) {
    Settings *settings = settings_copy(given);
    settings->training = training;
    settings->symbols = settings->symbols < MOST_SYMBOLS ? settings->symbols : MOST_SYMBOLS;
    return settings;
}

Status inspect_training(Job *job, const void *inspection) {
    const Settings *settings = ((const Inspection *)inspection)->result->settings;
    Work work = {
        job, settings->layers, {.stride = FADES_SHOWN * settings->coherence / TRACE_SAMPLES + 1}};
    Variation variation = {
        .job = job, .context = &work, .snapshot = snapshot, .simulate = variation_simulate_rates};
    Status status = STATUS_OK;
    for (Training training = 0; training < TRAINING_COUNT && status == STATUS_OK; training++) {
        const Point *point =
            variation_add(&variation, settings_with_training(settings, training), true);
        status = variation_analyse(&variation);
        if (status == STATUS_OK && training != TRAINING_GENIE)
            status = measure_errors(&work, point->result);
    }
    if (status == STATUS_OK) {
        variation_publish(&variation);
        status = variation_run(&variation);
    }
    status = variation_finish(&variation, status);
    finish_comparison(&work.comparison);
    return status;
}
