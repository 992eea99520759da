/* Theorem 1 of the paper, for Gaussian input x, interference z and noise w. */
#ifndef ISILAB_MODELS_RATES_CONVERGENCE_H
#define ISILAB_MODELS_RATES_CONVERGENCE_H

#include "models/equaliser/lmmse.h"

/* The rate of the LMMSE filter's output taken symbol by symbol, over the rate that the channel
 * allows. sinr = var x / (var z + var w) and inr = var z / var w. `spectrum` is the window's. */
Status convergence_ratio(const FilterSpec *spec, const Spectrum *spectrum, double sinr, double inr,
                         double *ratio);

#endif
