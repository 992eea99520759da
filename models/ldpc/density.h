/* Densities of LLRs, for density evolution.
 *
 * The LLR of a symmetric channel is described by its size alone: a message of size L is wrong with
 * probability 1 / (1 + e^L). So a density is a set of weights on a grid of sizes. A size between
 * two grid points is shared between them so as to keep its entropy, which lets a few dozen points
 * do the work of thousands. */
#ifndef ISILAB_MODELS_LDPC_DENSITY_H
#define ISILAB_MODELS_LDPC_DENSITY_H

#include <stddef.h>

enum { MAX_DENSITY_POINTS = 96 };

typedef struct {
    double weights[MAX_DENSITY_POINTS];
} Density;

typedef enum { AT_VARIABLE, AT_CHECK } NodeKind;

/* Immutable once created. */
typedef struct DensityGrid DensityGrid;

/* 8 to MAX_DENSITY_POINTS points. Null if that is not so, or memory is short. */
DensityGrid *density_grid_create(size_t points);
void density_grid_destroy(DensityGrid *grid);

/* What changes nothing at such a node: an erasure at a variable, a certainty at a check. */
Density density_neutral(const DensityGrid *grid, NodeKind kind);

/* BPSK in Gaussian noise of this deviation. */
Density density_of_channel(const DensityGrid *grid, double sigma);

/* Of the node's output for two independent inputs. */
Density density_combine(const DensityGrid *grid, NodeKind kind, const Density *a, const Density *b);

/* sum += share * part */
void density_add(const DensityGrid *grid, Density *sum, double share, const Density *part);

/* Rounding errors in the total weight would otherwise grow with every iteration. */
void density_normalise(const DensityGrid *grid, Density *density);

double density_error_probability(const DensityGrid *grid, const Density *density);

#endif
