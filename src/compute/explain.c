#include "src/compute/explain.h"

#include "src/base/memory.h"
#include "src/compute/setup.h"

#include <stdlib.h>

static void finish_staircase(void *object) {
    Staircase *staircase = object;
    free(staircase->edges);
    free(staircase->heights);
}

static Staircase *trace(const Result *result, const GainCurve *endless) {
    Staircase *staircase = shared_new(sizeof *staircase, finish_staircase);
    for (size_t i = 0; i < GAIN_POINTS; i++) {
        const double share = (double)i / (GAIN_POINTS - 1);
        staircase->powers[i] = share * share; /* closer together where the curve is steep */
        staircase->gains[i] = gain_curve_at(endless, staircase->powers[i]);
    }
    staircase->edges = allocate(staircase_size(result->layers), sizeof(double));
    staircase->heights = allocate(staircase_size(result->layers), sizeof(double));
    staircase->count = staircase_trace(endless, result->powers, result->analysis, result->layers,
                                       result->dimensions, staircase->edges, staircase->heights);
    return staircase;
}

Status inspect_staircase(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    Setup setup;
    GainCurve *endless = NULL;
    Status status = setup_open_with_spectrum(result->settings, &setup);
    if (status == STATUS_OK)
        status =
            gain_curve_create_endless(&setup.link, setup.link_spectrum, job_cancel(job), &endless);
    if (status == STATUS_OK)
        job_publish(job, trace(result, endless));
    gain_curve_destroy(endless);
    setup_close(&setup);
    return status;
}

double band_frequency(const Settings *settings, size_t point) {
    const double share = (double)point / (BAND_POINTS - 1);
    return settings->signal == SIGNAL_COMPLEX ? share - 0.5 : share / 2.0;
}

Status inspect_water(Job *job, const void *inspection) {
    const Settings *settings = ((const Inspection *)inspection)->result->settings;
    Setup setup;
    const Status status = setup_open(settings, &setup);
    if (status == STATUS_OK) {
        Water *water = shared_new(sizeof *water, NULL);
        water->level = setup.shaping.level;
        water->filter_length = setup.shaping.filter->length;
        for (size_t i = 0; i < BAND_POINTS; i++) {
            water->noise_floor[i] =
                setup.noise_variance /
                (channel_power_gain(setup.channel, band_frequency(settings, i)) + 1e-30);
            water->sent[i] = channel_power_gain(setup.shaping.filter, band_frequency(settings, i));
        }
        job_publish(job, water);
    }
    setup_close(&setup);
    return status;
}

Status inspect_constellation(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    Constellation *constellation = shared_new(sizeof *constellation, NULL);
    const Status status = constellation_find(result->powers, result->layers, constellation);
    if (status == STATUS_OK)
        job_publish(job, constellation);
    else
        shared_release(constellation);
    return status;
}
