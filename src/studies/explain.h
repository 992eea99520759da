/* Side jobs for the views that explain. Each takes an Inspection as its input. */
#ifndef ISILAB_SRC_STUDIES_EXPLAIN_H
#define ISILAB_SRC_STUDIES_EXPLAIN_H

#include "models/mlc/constellation.h"
#include "models/rates/analysis.h"
#include "src/studies/inspect.h"

enum { GAIN_POINTS = 241 };

/* A snapshot, and a shared object. */
typedef struct {
    double powers[GAIN_POINTS], gains[GAIN_POINTS]; /* S and q(S) of an endless filter */
    size_t count;
    double *edges, *heights; /* as staircase_trace gives them */
} Staircase;

Status inspect_staircase(Job *job, const void *inspection);

enum { BAND_POINTS = 257 };

/* The band in cycles per symbol: two-sided for a complex signal. */
double band_frequency(const Settings *settings, size_t point);

/* A snapshot, and a shared object. The transmit power is 1. */
typedef struct {
    double level;
    double noise_floor[BAND_POINTS]; /* sigma^2 / |H|^2 */
    double sent[BAND_POINTS];        /* the shaping filter's own |F|^2 */
    size_t filter_length;
} Water;

/* For settings with shaping. */
Status inspect_water(Job *job, const void *inspection);

/* Its snapshot is a Constellation, of one real dimension. */
Status inspect_constellation(Job *job, const void *inspection);

#endif
