#include "src/jobs/inspect.h"

#include "src/base/memory.h"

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

static void publish(Job *job, const Inspection *inspection, const Lmmse *lmmse,
                    const Probe *probe) {
    const double power = inspection->result->link->powers[inspection->layer];
    const double samples = (double)probe->samples;
    const double width = (probe->high - probe->low) / HISTOGRAM_BINS;
    StageDetail *detail = shared_new(sizeof *detail, finish_detail);
    *detail = (StageDetail){
        .filter_length = lmmse->window.length,
        .response_length = lmmse->response_length,
        .filter = scaled_copy(lmmse->filter, lmmse->window.length,
                              lmmse->window.channel->taps->planes, power),
        .filter_start = (ptrdiff_t)(inspection->result->link->leading_zeros + lmmse->window.delay) -
                        (ptrdiff_t)(lmmse->window.length / 2),
        .response = scaled_copy(lmmse->response, lmmse->response_length,
                                lmmse->window.channel->taps->planes, power),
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
    job_publish(job, detail);
}

static Status watch(Job *job, const Inspection *inspection, const Lmmse *lmmse,
                    Transmission *transmission) {
    const Result *result = inspection->result;
    const double mean = sqrt(result->analysis[inspection->layer].sinr);
    Probe probe = {
        .layer = inspection->layer, .low = mean - HISTOGRAM_REACH, .high = mean + HISTOGRAM_REACH};
    Status status = STATUS_OK;
    for (uint64_t index = 0; probe.samples < result->symbols_planned &&
                             probe.samples < MOST_SAMPLES && status == STATUS_OK;
         index++) {
        transmission_draw(transmission, result->settings->seed, index);
        status = probe_stage(&probe, transmission, job_cancel(job));
        if (status == STATUS_OK && job_is_due(job))
            publish(job, inspection, lmmse, &probe);
        job_rest(job);
    }
    if (status == STATUS_OK)
        publish(job, inspection, lmmse, &probe);
    return status;
}

Status inspect_stage(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const size_t layer = ((const Inspection *)inspection)->layer;
    Receiver receiver;
    Lmmse *lmmse = NULL;
    Transmission *transmission = NULL;
    Status status = receiver_open(&receiver, result->link, layer, 1, job_cancel(job));
    if (status == STATUS_OK)
        status = lmmse_create(&result->link->window, &lmmse);
    if (status == STATUS_OK)
        status = lmmse_design(lmmse, result->analysis[layer].undecoded_power);
    if (status == STATUS_OK) {
        transmission = transmission_create(&receiver, link_span(result->link, 0));
        status =
            transmission != NULL ? watch(job, inspection, lmmse, transmission) : STATUS_NO_MEMORY;
    }
    transmission_destroy(transmission);
    lmmse_destroy(lmmse);
    receiver_close(&receiver);
    return status;
}
