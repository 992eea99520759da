/* A layer's code, chosen for its rate. */
#ifndef ISILAB_SRC_RESULTS_CODE_RATES_H
#define ISILAB_SRC_RESULTS_CODE_RATES_H

#include "models/rates/short_codes.h"
#include "src/settings/settings.h"

typedef struct {
    size_t information; /* bits in a frame; 0 if it has no code */
    double margin_db;
    ShortRates limits; /* at this block and fer; NaN under fading */
    uint64_t bit_errors, frame_errors;
    uint64_t first_errors; /* frames in which no earlier layer had failed */
    uint64_t iterations;
    size_t edges; /* of its graph, once frames are run */
} LayerCode;

/* Rates are in bits per data symbol and real dimension. The automatic margin is taken from the
 * `dependable` one, which nearly every codeword meets. Fades part it from the mean, and so does
 * noise that is far from Gaussian. */
LayerCode code_for_layer(const Settings *settings, double mean, double dependable);

/* The frame error rate that each layer is given. */
double code_layer_fer(const Settings *settings);

/* For a planned code (see code_is_planned): its rate, not rounded, for a layer of this exact rate.
 * The context is the settings. */
double code_planned_rate(const void *context, double rate);

#endif
