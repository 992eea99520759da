#include "models/ldpc/evolution.h"

#include "models/rates/layer_rate.h"

#include <math.h>
#include <stdlib.h>

enum { CHANNEL_STEPS = 2000 };

static const double LARGEST_LLR = 25.0;
static const double UNIFORM_BELOW = 0.6; /* the grid is even below this, and geometric above */
static const double NEGLIGIBLE_WEIGHT = 1e-14;

/* The density of an LLR on a symmetric channel. A message of magnitude L is wrong with probability
 * 1 / (1 + e^L), so weights on a grid of magnitudes describe it. A magnitude between two grid
 * points is split between them so as to keep its entropy, which makes a few dozen points enough. */
typedef struct {
    double weights[MAX_DENSITY_POINTS];
} Density;

typedef enum { AT_VARIABLE, AT_CHECK } NodeKind;

/* Weights for a grid point and the next. */
typedef struct {
    size_t index;
    double lower, upper;
} GridWeights;

typedef struct {
    GridWeights agreeing, disagreeing; /* at a variable */
    GridWeights check;
} NodeTable;

struct DensityGrid {
    size_t points;
    double magnitudes[MAX_DENSITY_POINTS], entropies[MAX_DENSITY_POINTS];
    NodeTable pairs[]; /* (0,0), (1,0), (1,1), (2,0), ... */
};

static double error_of(double magnitude) {
    return 1.0 / (1.0 + exp(magnitude));
}

static double entropy_of(double magnitude) {
    return log1p(exp(-magnitude)) + magnitude * error_of(magnitude);
}

static GridWeights quantise(const DensityGrid *grid, double magnitude, double weight) {
    size_t index = 0;
    while (index + 2 < grid->points && grid->magnitudes[index + 1] <= magnitude)
        index++;
    const double upper = (grid->entropies[index] - entropy_of(fmin(magnitude, LARGEST_LLR))) /
                         (grid->entropies[index] - grid->entropies[index + 1]);
    return (GridWeights){index, weight * fmax(1.0 - upper, 0.0), weight * fmax(upper, 0.0)};
}

static NodeTable table_entry(const DensityGrid *grid, double a, double b) {
    const double disagree = error_of(a) * (1.0 - error_of(b)) + error_of(b) * (1.0 - error_of(a));
    /* The largest magnitude stands for certainty. */
    const double at_check = a > LARGEST_LLR - 1e-9 ? b : log((1.0 - disagree) / disagree);
    return (NodeTable){quantise(grid, a + b, 1.0 - disagree), quantise(grid, a - b, disagree),
                       quantise(grid, at_check, 1.0)};
}

DensityGrid *density_grid_create(size_t points) {
    if (points < 8 || points > MAX_DENSITY_POINTS)
        return NULL;
    DensityGrid *grid = calloc(1, sizeof *grid + points * (points + 1) / 2 * sizeof(NodeTable));
    if (grid == NULL)
        return NULL;
    grid->points = points;
    for (size_t i = 0; i < points; i++) {
        grid->magnitudes[i] = UNIFORM_BELOW * sinh(asinh(LARGEST_LLR / UNIFORM_BELOW) * (double)i /
                                                   (double)(points - 1));
        grid->entropies[i] = entropy_of(grid->magnitudes[i]);
    }
    NodeTable *pair = grid->pairs;
    for (size_t i = 0; i < points; i++)
        for (size_t j = 0; j <= i; j++)
            *pair++ = table_entry(grid, grid->magnitudes[i], grid->magnitudes[j]);
    return grid;
}

void density_grid_destroy(DensityGrid *grid) {
    free(grid);
}

/* What changes nothing at such a node: an erasure at a variable, a certainty at a check. */
static Density density_neutral(const DensityGrid *grid, NodeKind kind) {
    Density density = {{0.0}};
    density.weights[kind == AT_VARIABLE ? 0 : grid->points - 1] = 1.0;
    return density;
}

static void add_weight(Density *density, GridWeights share, double weight) {
    density->weights[share.index] += weight * share.lower;
    density->weights[share.index + 1] += weight * share.upper;
}

/* Rounding errors in the total weight would otherwise grow with every iteration. */
static void density_normalise(const DensityGrid *grid, Density *density) {
    double total = 0.0;
    for (size_t i = 0; i < grid->points; i++)
        total += density->weights[i];
    for (size_t i = 0; i < grid->points && total > 0.0; i++)
        density->weights[i] /= total;
}

/* BPSK in Gaussian noise of this deviation. */
static Density density_of_channel(const DensityGrid *grid, double sigma) {
    Density density = {{0.0}};
    for (int step = -CHANNEL_STEPS / 2; step <= CHANNEL_STEPS / 2; step++) {
        const double noise = 16.0 * step / CHANNEL_STEPS;
        add_weight(&density,
                   quantise(grid, fabs(2.0 * (1.0 + sigma * noise) / (sigma * sigma)), 1.0),
                   exp(-noise * noise / 2.0));
    }
    density_normalise(grid, &density);
    return density;
}

/* Of the node's output for two independent inputs. */
static Density density_combine(const DensityGrid *grid, NodeKind kind, const Density *a,
                               const Density *b) {
    Density out = {{0.0}};
    const NodeTable *pair = grid->pairs;
    for (size_t i = 0; i < grid->points; pair += ++i) {
        if (a->weights[i] + b->weights[i] < NEGLIGIBLE_WEIGHT)
            continue;
        for (size_t j = 0; j <= i; j++) {
            const double weight =
                a->weights[i] * b->weights[j] + (j < i ? a->weights[j] * b->weights[i] : 0.0);
            if (weight < NEGLIGIBLE_WEIGHT)
                continue;
            add_weight(&out, kind == AT_CHECK ? pair[j].check : pair[j].agreeing, weight);
            if (kind == AT_VARIABLE)
                add_weight(&out, pair[j].disagreeing, weight);
        }
    }
    return out;
}

/* sum += share * part */
static void density_add(const DensityGrid *grid, Density *sum, double share, const Density *part) {
    for (size_t i = 0; i < grid->points; i++)
        sum->weights[i] += share * part->weights[i];
}

static double density_error_probability(const DensityGrid *grid, const Density *density) {
    double probability = 0.0;
    for (size_t i = 0; i < grid->points; i++)
        probability += density->weights[i] * error_of(grid->magnitudes[i]);
    return probability;
}

static const double ERROR_FREE = 1e-7;
static const double STALLED = 1e-6; /* relative progress in one iteration */

double ensemble_rate(const Ensemble *ensemble) {
    double information = 0.0;
    double sent = 0.0;
    for (size_t i = 0; i < ensemble->variable_classes; i++) {
        information += ensemble->variables[i].count;
        sent += ensemble->variables[i].count * (1.0 - ensemble->variables[i].punctured);
    }
    for (size_t i = 0; i < ensemble->check_classes; i++)
        information -= ensemble->checks[i].count;
    return information / sent;
}

static double degree_of(const NodeClass *node) {
    double degree = 0.0;
    for (size_t type = 0; type < EDGE_TYPES; type++)
        degree += node->degrees[type];
    return degree;
}

/* A running combination that costs nothing until it has two parts. */
typedef struct {
    const DensityGrid *grid;
    NodeKind kind;
    bool is_empty;
    Density density;
} Product;

static Product empty_product(const DensityGrid *grid, NodeKind kind) {
    return (Product){grid, kind, true, density_neutral(grid, kind)};
}

static void multiply(Product *product, const Density *factor) {
    product->density = product->is_empty ? *factor
                                         : density_combine(product->grid, product->kind,
                                                           &product->density, factor);
    product->is_empty = false;
}

static void multiply_product(Product *product, const Product *other) {
    if (!other->is_empty)
        multiply(product, &other->density);
}

static Product power_of(const DensityGrid *grid, NodeKind kind, const Density *base,
                        size_t exponent) {
    Product product = empty_product(grid, kind);
    for (Density square = *base; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            multiply(&product, &square);
        if (exponent > 1)
            square = density_combine(grid, kind, &square, &square);
    }
    return product;
}

static void mix(Product *product, double share, const Product *other) {
    Density sum = {{0.0}};
    density_add(product->grid, &sum, 1.0 - share, &product->density);
    density_add(product->grid, &sum, share, &other->density);
    product->density = sum;
    product->is_empty &= other->is_empty;
}

/* Combines the messages on a node's edges of one type: all of them, and all but the outgoing
 * edge's. An edge is likelier to belong to a node with the higher of the two degrees. */
static void combine_type(const DensityGrid *grid, NodeKind kind, const Density *incoming,
                         double degree, Product *all, Product *others) {
    const double whole = floor(degree + 1e-9);
    const double fraction = degree - whole;
    *others = power_of(grid, kind, incoming, whole >= 1.0 ? (size_t)whole - 1 : 0);
    *all = *others;
    if (whole >= 1.0)
        multiply(all, incoming);
    if (fraction > 1e-9) {
        Product more = *all;
        multiply(&more, incoming);
        mix(others, fraction * (whole + 1.0) / degree, all);
        mix(all, fraction, &more);
    }
}

/* Adds the class's messages to `outgoing`, weighted by their number, and returns its posterior. */
static Density update_node(const DensityGrid *grid, NodeKind kind, const NodeClass *node,
                           const Density *intrinsic, const Density *incoming, Density *outgoing) {
    Product all[EDGE_TYPES];
    Product others[EDGE_TYPES];
    Product before = empty_product(grid, kind);
    Product after = before;
    if (intrinsic != NULL)
        multiply(&before, intrinsic);
    for (size_t type = 0; type < EDGE_TYPES; type++) {
        combine_type(grid, kind, &incoming[type], node->degrees[type], &all[type], &others[type]);
        if (node->degrees[type] > 0.0)
            multiply_product(&others[type], &before);
        multiply_product(&before, &all[type]);
    }
    for (size_t type = EDGE_TYPES; type-- > 0;) {
        if (node->degrees[type] <= 0.0)
            continue;
        multiply_product(&others[type], &after);
        density_add(grid, &outgoing[type], node->count * node->degrees[type],
                    &others[type].density);
        multiply_product(&after, &all[type]);
    }
    return before.density;
}

/* Returns the error probability of the variables that the checks can put right. */
static double update_variables(const DensityGrid *grid, const Ensemble *ensemble,
                               const Density *channel, const Density *from_checks,
                               Density *to_checks) {
    const Density erasure = density_neutral(grid, AT_VARIABLE);
    double errors = 0.0;
    double counted = 0.0;
    for (size_t i = 0; i < ensemble->variable_classes; i++) {
        const NodeClass *node = &ensemble->variables[i];
        Density intrinsic = {{0.0}};
        density_add(grid, &intrinsic, 1.0 - node->punctured, channel);
        density_add(grid, &intrinsic, node->punctured, &erasure);
        const Density posterior =
            update_node(grid, AT_VARIABLE, node, &intrinsic, from_checks, to_checks);
        const double degree = degree_of(node);
        errors += degree > 1.5 ? node->count * density_error_probability(grid, &posterior) : 0.0;
        counted += degree > 1.5 ? node->count : 0.0;
    }
    return errors / counted;
}

double evolve(const DensityGrid *grid, const Ensemble *ensemble, double sigma, size_t most,
              const StopFlag *stop, double *trace) {
    const Density channel = density_of_channel(grid, sigma);
    Density from_checks[EDGE_TYPES];
    double previous = 1.0;
    for (size_t type = 0; type < EDGE_TYPES; type++)
        from_checks[type] = density_neutral(grid, AT_VARIABLE);
    for (size_t iteration = 0; iteration <= most && !stop_requested(stop); iteration++) {
        Density to_checks[EDGE_TYPES] = {{{0.0}}};
        const double error = update_variables(grid, ensemble, &channel, from_checks, to_checks);
        if (trace != NULL && iteration > 0)
            trace[iteration - 1] = error;
        if (error < ERROR_FREE)
            return fmax((double)iteration - log(ERROR_FREE / error) / log(previous / error), 0.0);
        if (!(error < previous * (1.0 - STALLED)))
            break;
        previous = error;

        for (size_t type = 0; type < EDGE_TYPES; type++) {
            density_normalise(grid, &to_checks[type]);
            from_checks[type] = (Density){{0.0}};
        }
        for (size_t i = 0; i < ensemble->check_classes; i++)
            update_node(grid, AT_CHECK, &ensemble->checks[i], NULL, to_checks, from_checks);
        for (size_t type = 0; type < EDGE_TYPES; type++)
            density_normalise(grid, &from_checks[type]);
    }
    return (double)INFINITY;
}

/* lambda'(0) rho'(1) for one edge type: the share of its edges that end in a variable of degree 2,
 * times the mean number of other edges at a check. */
static double growth_of(const Ensemble *ensemble, size_t type) {
    double through = 0.0;
    double edges = 0.0;
    double onward = 0.0;
    for (size_t i = 0; i < ensemble->variable_classes; i++) {
        const NodeClass *node = &ensemble->variables[i];
        edges += node->count * node->degrees[type];
        through += node->degrees[type] == 2.0 && degree_of(node) == 2.0 ? 2.0 * node->count : 0.0;
    }
    for (size_t i = 0; i < ensemble->check_classes; i++) {
        const NodeClass *node = &ensemble->checks[i];
        onward += node->count * node->degrees[type] * (node->degrees[type] - 1.0);
    }
    return through > 0.0 ? through * onward / (edges * edges) : 0.0;
}

/* Rare errors die out only if growth times the Bhattacharyya parameter e^(-1 / 2 sigma^2) is below
 * 1. Past that they settle on a floor, which can lie below any fixed ERROR_FREE. */
double ensemble_stability_bound(const Ensemble *ensemble) {
    double growth = 1.0;
    for (size_t type = 0; type < EDGE_TYPES; type++)
        growth = fmax(growth, growth_of(ensemble, type));
    return growth > 1.0 ? sqrt(0.5 / log(growth)) : (double)INFINITY;
}

static bool decodes(const DensityGrid *grid, const Ensemble *ensemble, double sigma, size_t most,
                    const StopFlag *stop) {
    return sigma < ensemble_stability_bound(ensemble) &&
           !isinf(evolve(grid, ensemble, sigma, most, stop, NULL));
}

Status evolution_threshold(const DensityGrid *grid, const Ensemble *ensemble, size_t most,
                           const StopFlag *stop, double *sigma) {
    const double rate = ensemble_rate(ensemble);
    if (!(rate > 0.0 && rate < 1.0))
        return STATUS_INVALID;
    double fails = 1.0 / sqrt(sinr_for_rate(rate));
    double succeeds = fails / 1.25;
    while (succeeds > 0.1 && !decodes(grid, ensemble, succeeds, most, stop)) {
        fails = succeeds;
        succeeds /= 1.25;
    }
    while (succeeds > 0.1 && fails > succeeds * (1.0 + 5e-5)) {
        const double middle = sqrt(succeeds * fails);
        *(decodes(grid, ensemble, middle, most, stop) ? &succeeds : &fails) = middle;
    }
    *sigma = succeeds > 0.1 ? succeeds : 0.0;
    return stop_requested(stop) ? STATUS_CANCELLED : STATUS_OK;
}
