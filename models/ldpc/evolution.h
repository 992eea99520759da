/* Density evolution predicts how sum-product decoding of an infinitely long code goes, iteration by
 * iteration, for BPSK in Gaussian noise. It handles multi-edge-type ensembles. */
#ifndef ISILAB_MODELS_LDPC_EVOLUTION_H
#define ISILAB_MODELS_LDPC_EVOLUTION_H

#include "models/dsp/status.h"

#include <stddef.h>

enum { MAX_DENSITY_POINTS = 96 };

/* Immutable once created. */
typedef struct DensityGrid DensityGrid;

/* 8 to MAX_DENSITY_POINTS points. Null if that is not so, or memory is short. */
DensityGrid *density_grid_create(size_t points);
void density_grid_destroy(DensityGrid *grid);

enum { EDGE_TYPES = 6, MAX_NODE_CLASSES = 128 };

typedef struct {
    double count;               /* in any unit that the whole ensemble shares */
    double degrees[EDGE_TYPES]; /* 2.25 means a quarter have 3 edges and the rest 2 */
    double punctured;           /* the share of a variable class that is not sent */
} NodeClass;

typedef struct {
    NodeClass variables[MAX_NODE_CLASSES], checks[MAX_NODE_CLASSES];
    size_t variable_classes, check_classes;
} Ensemble;

/* The design rate, which is the true rate if the checks are independent. */
double ensemble_rate(const Ensemble *ensemble);

/* The stability condition: the noise deviation from which errors persist in variable nodes of
 * degree 2. Infinity if they never do. */
double ensemble_stability_bound(const Ensemble *ensemble);

/* Returns the iterations, with a fraction, after which variables of degree 2 or more are as good as
 * error-free; infinity if that takes more than `most` or never happens. `trace`, unless null, gets
 * their error probability after each iteration that was run. */
double evolve(const DensityGrid *grid, const Ensemble *ensemble, double sigma, size_t most,
              const StopFlag *stop, double *trace);

/* The largest noise deviation at which decoding succeeds in `most` iterations, to 1 part in 20000.
 * 0 if there is none. */
Status evolution_threshold(const DensityGrid *grid, const Ensemble *ensemble, size_t most,
                           const StopFlag *stop, double *sigma);

#endif
