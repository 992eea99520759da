/* The multistage receiver on paper: each layer's SINR and rates, with no sampling. */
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

/* How much more, in bit/use, the same layers' Gaussian rates would add up to behind endless
 * filters. Never negative. */
double analyse_filter_loss(const Channel *channel, const double *powers,
                           const LayerAnalysis *analysis, size_t layers);

#endif
