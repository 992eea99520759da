#include "models/ldpc/density.h"

#include <math.h>
#include <stdlib.h>

enum { CHANNEL_STEPS = 2000 };

static const double LARGEST_SIZE = 25.0;
static const double FINE_SIZE = 0.6; /* the grid is even below this, and geometric above */
static const double NEGLIGIBLE_WEIGHT = 1e-14;

/* Weights for a grid point and the next. */
typedef struct {
    size_t index;
    double lower, upper;
} Share;

typedef struct {
    Share agreeing, disagreeing; /* at a variable */
    Share check;
} Pair;

struct DensityGrid {
    size_t points;
    double sizes[MAX_DENSITY_POINTS], entropies[MAX_DENSITY_POINTS];
    Pair pairs[]; /* (0,0), (1,0), (1,1), (2,0), ... */
};

static double error_of(double size) {
    return 1.0 / (1.0 + exp(size));
}

static double entropy_of(double size) {
    return log1p(exp(-size)) + size * error_of(size);
}

static Share share_of(const DensityGrid *grid, double size, double weight) {
    size_t index = 0;
    while (index + 2 < grid->points && grid->sizes[index + 1] <= size)
        index++;
    const double upper = (grid->entropies[index] - entropy_of(fmin(size, LARGEST_SIZE))) /
                         (grid->entropies[index] - grid->entropies[index + 1]);
    return (Share){index, weight * fmax(1.0 - upper, 0.0), weight * fmax(upper, 0.0)};
}

static Pair pair_of(const DensityGrid *grid, double a, double b) {
    const double disagree = error_of(a) * (1.0 - error_of(b)) + error_of(b) * (1.0 - error_of(a));
    /* The largest size stands for certainty. */
    const double at_check = a > LARGEST_SIZE - 1e-9 ? b : log((1.0 - disagree) / disagree);
    return (Pair){share_of(grid, a + b, 1.0 - disagree), share_of(grid, a - b, disagree),
                  share_of(grid, at_check, 1.0)};
}

DensityGrid *density_grid_create(size_t points) {
    if (points < 8 || points > MAX_DENSITY_POINTS)
        return NULL;
    DensityGrid *grid = calloc(1, sizeof *grid + points * (points + 1) / 2 * sizeof(Pair));
    if (grid == NULL)
        return NULL;
    grid->points = points;
    for (size_t i = 0; i < points; i++) {
        grid->sizes[i] =
            FINE_SIZE * sinh(asinh(LARGEST_SIZE / FINE_SIZE) * (double)i / (double)(points - 1));
        grid->entropies[i] = entropy_of(grid->sizes[i]);
    }
    Pair *pair = grid->pairs;
    for (size_t i = 0; i < points; i++)
        for (size_t j = 0; j <= i; j++)
            *pair++ = pair_of(grid, grid->sizes[i], grid->sizes[j]);
    return grid;
}

void density_grid_destroy(DensityGrid *grid) {
    free(grid);
}

Density density_neutral(const DensityGrid *grid, NodeKind kind) {
    Density density = {{0.0}};
    density.weights[kind == AT_VARIABLE ? 0 : grid->points - 1] = 1.0;
    return density;
}

static void deposit(Density *density, Share share, double weight) {
    density->weights[share.index] += weight * share.lower;
    density->weights[share.index + 1] += weight * share.upper;
}

Density density_of_channel(const DensityGrid *grid, double sigma) {
    Density density = {{0.0}};
    for (int step = -CHANNEL_STEPS / 2; step <= CHANNEL_STEPS / 2; step++) {
        const double noise = 16.0 * step / CHANNEL_STEPS;
        deposit(&density, share_of(grid, fabs(2.0 * (1.0 + sigma * noise) / (sigma * sigma)), 1.0),
                exp(-noise * noise / 2.0));
    }
    density_normalise(grid, &density);
    return density;
}

Density density_combine(const DensityGrid *grid, NodeKind kind, const Density *a,
                        const Density *b) {
    Density out = {{0.0}};
    const Pair *pair = grid->pairs;
    for (size_t i = 0; i < grid->points; pair += ++i) {
        if (a->weights[i] + b->weights[i] < NEGLIGIBLE_WEIGHT)
            continue;
        for (size_t j = 0; j <= i; j++) {
            const double weight =
                a->weights[i] * b->weights[j] + (j < i ? a->weights[j] * b->weights[i] : 0.0);
            if (weight < NEGLIGIBLE_WEIGHT)
                continue;
            deposit(&out, kind == AT_CHECK ? pair[j].check : pair[j].agreeing, weight);
            if (kind == AT_VARIABLE)
                deposit(&out, pair[j].disagreeing, weight);
        }
    }
    return out;
}

void density_add(const DensityGrid *grid, Density *sum, double share, const Density *part) {
    for (size_t i = 0; i < grid->points; i++)
        sum->weights[i] += share * part->weights[i];
}

void density_normalise(const DensityGrid *grid, Density *density) {
    double total = 0.0;
    for (size_t i = 0; i < grid->points; i++)
        total += density->weights[i];
    for (size_t i = 0; i < grid->points && total > 0.0; i++)
        density->weights[i] /= total;
}

double density_error_probability(const DensityGrid *grid, const Density *density) {
    double probability = 0.0;
    for (size_t i = 0; i < grid->points; i++)
        probability += density->weights[i] * error_of(grid->sizes[i]);
    return probability;
}
