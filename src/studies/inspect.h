/* Background jobs that compute more detail about a result, for the views that need it. Each takes
 * an Inspection as its input, and publishes a shared object of the type declared above it. */
#ifndef ISILAB_SRC_STUDIES_INSPECT_H
#define ISILAB_SRC_STUDIES_INSPECT_H

#include "models/dsp/pulse.h"
#include "models/dsp/tally.h"
#include "models/mlc/constellation.h"
#include "models/mlc/link.h"
#include "models/mlc/probe.h"
#include "models/rates/analysis.h"
#include "src/simulation/result.h"
#include "src/util/worker.h"

/* A result and the layer that the user has chosen. It is a shared object. */
typedef struct {
    const Result *result;
    size_t layer; /* from 0 */
} Inspection;

const Inspection *inspection_new(const Result *result, size_t layer);

/* One of these jobs, as a view asks the session for it. */
typedef struct {
    JobFunction job;
    bool follows_layer; /* its result is for the chosen layer, so another choice starts it again */
} Inspector;

/* The filter of one stage of the receiver, and statistics of its output. Complex taps are given by
 * their magnitude. */
typedef struct {
    size_t filter_length, response_length;
    double *filter;         /* the paper's g_m */
    ptrdiff_t filter_start; /* entry 0 multiplies y(k + filter_start) */
    double *response;       /* of channel and filter together */
    size_t cursor;

    /* The equaliser's output times the sent sign, in units of its disturbance's deviation. */
    uint64_t samples;
    double output_low, output_high;
    double density[HISTOGRAM_BINS]; /* measured */
    double assumed[HISTOGRAM_BINS]; /* the paper's Gaussian */

    /* The start of the first block, and the mean squares over all blocks. */
    double received[TRACE_SAMPLES], residual[TRACE_SAMPLES];
    double received_power, residual_power;
    double error_rate; /* of hard decisions on the output */
} StageDetail;

extern const Inspector STAGE_INSPECTOR;

/* ---- The staircase, water-filling and the constellation ---- */

enum { GAIN_POINTS = 241 };

/* The equaliser's gain against the undecoded power, and the steps that the layers cut under it. */
typedef struct {
    double powers[GAIN_POINTS], gains[GAIN_POINTS]; /* S and q(S) of a filter of infinite length */
    size_t count;
    double *edges, *heights; /* as staircase_trace gives them */
} Staircase;

extern const Inspector STAIRCASE_INSPECTOR;

enum { BAND_POINTS = 257 };

/* The frequency of a point, in cycles per symbol. The band is two-sided for a complex signal. */
double band_frequency(const Settings *settings, size_t point);

/* The water-filling spectrum, for a transmit power of 1. */
typedef struct {
    double level;
    double noise_floor[BAND_POINTS]; /* sigma^2 / |H|^2 */
    double sent[BAND_POINTS];        /* the shaping filter's own |F|^2 */
    size_t filter_length;
} WaterFilling;

/* For settings with shaping. */
extern const Inspector WATERFILLING_INSPECTOR;

/* It publishes a Constellation, of one real dimension. */
extern const Inspector CONSTELLATION_INSPECTOR;

/* ---- Eye diagrams ---- */

/* The eye before and after the chosen equaliser or stage. The received signal has unit power, and
 * so have the equalised symbols. */
typedef struct {
    Eye before, after;
    unsigned bits; /* of a symbol */
    double sinr, ser;
    double ser_before;   /* of decisions without an equaliser, if the ISI were Gaussian noise */
    bool is_open_before; /* never for a sum of several layers; afterwards, it is open if ser is 0 */
} EyeDiagrams;

extern const Inspector EYES_INSPECTOR;

/* ---- Estimates of a fading channel ---- */

/* The receiver's three ways to know a fading channel, side by side, indexed by Training. */
typedef struct {
    TraceWindow window;
    FadingTrace *traces[TRAINING_COUNT]; /* the truth, then each stage's; null for the genie */
    double *errors[TRAINING_COUNT];      /* each stage's mean square error; null for the genie */
    Estimate totals[TRAINING_COUNT];     /* NaN until each is simulated */
} TrainingComparison;

extern const Inspector TRAINING_INSPECTOR;

#endif
