#include "src/studies/inspect.h"

#include "src/util/memory.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* More samples than this would not move a bar by a pixel. */
enum { MOST_SAMPLES = 4000000 };

static const double HISTOGRAM_REACH = 4.0; /* deviations either side of the mean */

static void finish_inspection(void *object) {
    shared_release(((Inspection *)object)->result);
}

const Inspection *inspection_new(const Result *result, size_t layer) {
    Inspection *inspection = shared_new(sizeof *inspection, finish_inspection);
    *inspection = (Inspection){shared_retain(result), layer};
    return inspection;
}

static void finish_detail(void *object) {
    StageDetail *detail = object;
    free(detail->filter);
    free(detail->response);
}

static double *scaled_copy(const double *values, size_t count, size_t planes, double scale) {
    double *copy = allocate(count, sizeof *copy);
    for (size_t i = 0; i < count; i++)
        copy[i] = scale * (planes == 2 ? hypot(values[i], values[count + i]) : values[i]);
    return copy;
}

typedef struct {
    Job *job;
    const Inspection *inspection;
    Lmmse *lmmse;
    StageStatistics statistics;
    uint64_t wanted; /* samples */
} Work;

static void publish(const Work *work) {
    const Inspection *inspection = work->inspection;
    const Lmmse *lmmse = work->lmmse;
    const StageStatistics *probe = &work->statistics;
    const double power = inspection->result->link->powers[inspection->layer];
    const double samples = (double)probe->samples;
    const double width = (probe->high - probe->low) / HISTOGRAM_BINS;
    StageDetail *detail = shared_new(sizeof *detail, finish_detail);
    *detail = (StageDetail){
        .filter_length = lmmse->spec.length,
        .response_length = lmmse->response_length,
        .filter = scaled_copy(lmmse->filter, lmmse->spec.length, lmmse->spec.channel->taps->planes,
                              power),
        .filter_start = (ptrdiff_t)(inspection->result->link->leading_zeros + lmmse->spec.delay) -
                        (ptrdiff_t)(lmmse->spec.length / 2),
        .response = scaled_copy(lmmse->response, lmmse->response_length,
                                lmmse->spec.channel->taps->planes, power),
        .cursor = lmmse->cursor,
        .samples = probe->samples,
        .output_low = probe->low,
        .output_high = probe->high,
        .received_power = probe->received_energy / samples,
        .residual_power = probe->residual_energy / samples,
        .error_rate = (double)probe->errors / samples};
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++) {
        detail->density[bin] = (double)probe->counts[bin] / (samples * width);
        detail->assumed[bin] = gsl_ran_ugaussian_pdf(((double)bin + 0.5) * width - HISTOGRAM_REACH);
    }
    memcpy(detail->received, probe->received, sizeof detail->received);
    memcpy(detail->residual, probe->residual, sizeof detail->residual);
    job_publish(work->job, detail);
}

static bool watch_stage(void *context, const StageSignals *signals) {
    Work *work = context;
    probe_add_statistics(&work->statistics, signals);
    if (job_snapshot_is_due(work->job))
        publish(work);
    job_wait_while_paused(work->job);
    return work->statistics.samples < work->wanted;
}

Status inspect_stage(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const size_t layer = ((const Inspection *)inspection)->layer;
    const double mean = sqrt(result->analysis[layer].sinr);
    Work work = {job,
                 inspection,
                 NULL,
                 {.low = mean - HISTOGRAM_REACH, .high = mean + HISTOGRAM_REACH},
                 result->symbols_planned < MOST_SAMPLES ? result->symbols_planned : MOST_SAMPLES};
    Status status = lmmse_create(&result->link->spec, &work.lmmse);
    if (status == STATUS_OK)
        status = lmmse_design(work.lmmse, result->analysis[layer].undecoded_power);
    if (status == STATUS_OK && work.wanted > 0)
        status = probe_stages(result->link, layer, 1, result->settings->seed, watch_stage, &work,
                              job_stop_flag(job));
    if (status == STATUS_OK)
        publish(&work);
    lmmse_destroy(work.lmmse);
    return status;
}
