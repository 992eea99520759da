#include "src/studies/training.h"

#include "src/simulation/simulate.h"
#include "src/studies/inspect.h"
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

static void publish(const Work *work) {
    TrainingComparison *copy = shared_new(sizeof *copy, finish_comparison);
    *copy = work->comparison;
    for (size_t i = 0; i < TRAINING_GENIE; i++) {
        copy->sizes[i] =
            duplicate(copy->sizes[i], (work->layers + 1) * TRACE_SAMPLES, sizeof(double));
        copy->errors[i] = duplicate(copy->errors[i], work->layers, sizeof(double));
    }
    job_publish(work->job, copy);
}

/* One kind of training, watched over so many transmissions. */
typedef struct {
    double *errors, *sizes;
    size_t stride, transmissions;
} Watch;

static bool watch_estimate(void *context, const StageSignals *signals) {
    const Watch *watch = context;
    watch->errors[signals->layer] += probe_estimate_error(signals) / (double)watch->transmissions;
    if (signals->index == 0)
        probe_gain_traces(signals, watch->stride, watch->sizes,
                          watch->sizes + (signals->layer + 1) * TRACE_SAMPLES);
    return signals->index + 1 < watch->transmissions;
}

static Status measure_errors(Work *work, const Result *result) {
    const Training training = (Training)result->settings->training;
    Watch watch = {allocate(work->layers, sizeof(double)),
                   allocate((work->layers + 1) * TRACE_SAMPLES, sizeof(double)),
                   work->comparison.stride,
                   ERROR_WORK / (work->layers * link_layout(result->link, 0).block_length) + 1};
    work->comparison.errors[training] = watch.errors;
    work->comparison.sizes[training] = watch.sizes;
    return probe_stages(result->link, 0, work->layers, result->settings->seed, watch_estimate,
                        &watch, job_stop_flag(work->job));
}

static Status analyse_with(const Settings *given, Training training, Job *job, Result **result) {
    Settings *settings = settings_copy(given);
    settings->training = training;
    settings->symbols = settings->symbols < MOST_SYMBOLS ? settings->symbols : MOST_SYMBOLS;
    const Status status = result_analyse(settings, job_stop_flag(job), result);
    shared_release(settings);
    return status;
}

Status inspect_training(Job *job, const void *inspection) {
    const Settings *settings = ((const Inspection *)inspection)->result->settings;
    Work work = {
        job, settings->layers, {.stride = FADES_SHOWN * settings->coherence / TRACE_SAMPLES + 1}};
    Result *results[TRAINING_COUNT] = {NULL};
    Status status = STATUS_OK;
    for (Training training = 0; training < TRAINING_COUNT && status == STATUS_OK; training++) {
        work.comparison.totals[training] = (Estimate){(double)NAN, (double)NAN};
        status = analyse_with(settings, training, job, &results[training]);
        if (status == STATUS_OK && training != TRAINING_GENIE)
            status = measure_errors(&work, results[training]);
    }
    for (Training training = 0; training < TRAINING_COUNT && status == STATUS_OK; training++) {
        publish(&work);
        const Progress progress = progress_of_side_job(job);
        status = simulate_rates(results[training], &progress);
        work.comparison.totals[training] = results[training]->simulated;
    }
    if (status == STATUS_OK)
        publish(&work);
    for (size_t i = 0; i < TRAINING_COUNT; i++)
        shared_release(results[i]);
    finish_comparison(&work.comparison);
    return status;
}
