/* What the multistage receiver achieves, computed without simulation: each layer's SINR and rates,
 * and where the rest of the capacity is lost. */
#ifndef ISILAB_MODELS_RATES_ANALYSIS_H
#define ISILAB_MODELS_RATES_ANALYSIS_H

#include "models/rates/bit_channel.h"

typedef struct {
    double undecoded_power; /* S: this layer and all after it */
    double gain;            /* q(S) */
    double sinr;
    double exact;    /* bit/use */
    double gaussian; /* bit/use */
} LayerAnalysis;

/* Fills `analysis[0 .. layers-1]` for the given powers, in decoding order, and likewise
 * `bit_channels` unless that is null. */
Status analyse_layers(const FilterSpec *spec, const double *powers, size_t layers,
                      const StopFlag *stop, LayerAnalysis *analysis, BitChannel *bit_channels);

/* How much higher the sum of the layers' Gaussian rates would be with filters of infinite length,
 * in bit/use. Never negative. */
double analyse_filter_loss(const Channel *channel, const double *powers,
                           const LayerAnalysis *analysis, size_t layers);

/* The ratio in the paper's Theorem 1, for Gaussian input x, interference z and noise w: the rate of
 * the LMMSE filter's output taken symbol by symbol, over the rate that the channel allows. sinr =
 * var x / (var z + var w) and inr = var z / var w. `spectrum` is that of the spec's channel. */
Status convergence_ratio(const FilterSpec *spec, const Spectrum *spectrum, double sinr, double inr,
                         double *ratio);

/* The staircase shows capacity as an area: the integral of q(S) / (2 ln 2) over the undecoded power
 * S from 0 to 1, for a filter of infinite length. Layer m spans S from S_(m+1) to S_m, and its step
 * has the height that makes its area its exact rate, except where the curve cuts off the corner. */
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

/* Against log(S + noise) the same area lies under q(S) (S + noise). With noise = 1 / q(0) that
 * curve starts at 1, and stays there if there is no ISI. This is the height there of a flat step
 * from S = `low` to `low + power` whose area is `rate`. */
double staircase_flat_height(double rate, double dimensions, double low, double power,
                             double noise);

/* How many entries staircase_trace may write. */
size_t staircase_size(size_t layers);

/* Slices from S = 0 upwards: heights[i], in units of q, holds from edges[i] to edges[i + 1]. An
 * edge is repeated between layers. Returns the number of edges. */
size_t staircase_trace(const GainCurve *infinite_length, const double *powers,
                       const LayerAnalysis *analysis, size_t layers, double dimensions,
                       double *edges, double *heights);

#endif
