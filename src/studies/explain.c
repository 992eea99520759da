#include "src/studies/explain.h"

#include "src/util/memory.h"

#include <stdlib.h>

static void finish_staircase(void *object) {
    Staircase *staircase = object;
    free(staircase->edges);
    free(staircase->heights);
}

Status inspect_staircase(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const GainCurve *infinite_length = result->link->shaped->infinite_length;
    Staircase *staircase = shared_new(sizeof *staircase, finish_staircase);
    for (size_t i = 0; i < GAIN_POINTS; i++) {
        const double share = (double)i / (GAIN_POINTS - 1);
        staircase->powers[i] = share * share; /* closer together where the curve is steep */
        staircase->gains[i] = gain_curve_at(infinite_length, staircase->powers[i]);
    }
    staircase->edges = allocate(staircase_size(result->layers), sizeof(double));
    staircase->heights = allocate(staircase_size(result->layers), sizeof(double));
    staircase->count =
        staircase_trace(infinite_length, result->link->powers, result->analysis, result->layers,
                        result->link->channel->dimensions, staircase->edges, staircase->heights);
    job_publish(job, staircase);
    return STATUS_OK;
}

double band_frequency(const Settings *settings, size_t point) {
    const double share = (double)point / (BAND_POINTS - 1);
    return settings->signal == SIGNAL_COMPLEX ? share - 0.5 : share / 2.0;
}

Status inspect_water(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const Channel *channel = result->link->channel;
    Water *water = shared_new(sizeof *water, NULL);
    water->level = channel->water_level;
    water->filter_length = result->link->shaping->length;
    for (size_t i = 0; i < BAND_POINTS; i++) {
        const double frequency = band_frequency(result->settings, i);
        water->noise_floor[i] =
            channel->noise_variance / (taps_power_gain(channel->taps, frequency) + 1e-30);
        water->sent[i] = taps_power_gain(result->link->shaping, frequency);
    }
    job_publish(job, water);
    return STATUS_OK;
}

Status inspect_constellation(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    Constellation *constellation = shared_new(sizeof *constellation, NULL);
    const Status status = constellation_find(result->link->powers, result->layers, constellation);
    if (status == STATUS_OK)
        job_publish(job, constellation);
    else
        shared_release(constellation);
    return status;
}
