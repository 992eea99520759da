/* Capacity as an area. For an endless filter it is the integral of q(S) / (2 ln 2) over the
 * undecoded power S from 0 to 1. Layer m spans S from S_(m+1) to S_m, and its step is filled to the
 * level that makes its area its exact rate, except where the curve cuts off the corner. */
#ifndef ISILAB_MODELS_RATES_STAIRCASE_H
#define ISILAB_MODELS_RATES_STAIRCASE_H

#include "models/channel/gain_curve.h"
#include "models/rates/analysis.h"

enum { STAIRCASE_SLICES = 400 };

/* The gap between capacity and the exact total, in two parts. */
typedef struct {
    double gaussian_layers; /* the sum of log2(1 + SINR_m) / 2: the layers, if they were Gaussian */
    double linear_equalisation; /* capacity less that */
    double binary_inputs;       /* that less the exact total */
} GapSplit;

/* The rates given are for this many real `dimensions`, here and below. */
GapSplit staircase_split_gap(const LayerAnalysis *analysis, size_t layers, double dimensions,
                             double capacity);

/* How many entries staircase_trace may write. */
size_t staircase_size(size_t layers);

/* Slices from S = 0 upwards: heights[i], in units of q, holds from edges[i] to edges[i + 1]. An
 * edge is repeated between layers. Returns the number of edges. */
size_t staircase_trace(const GainCurve *infinite_length, const double *powers,
                       const LayerAnalysis *analysis, size_t layers, double dimensions,
                       double *edges, double *heights);

#endif
