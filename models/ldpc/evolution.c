#include "models/ldpc/evolution.h"

#include "models/rates/layer_rate.h"

#include <math.h>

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

static void include(Product *product, const Density *factor) {
    product->density = product->is_empty ? *factor
                                         : density_combine(product->grid, product->kind,
                                                           &product->density, factor);
    product->is_empty = false;
}

static void include_product(Product *product, const Product *other) {
    if (!other->is_empty)
        include(product, &other->density);
}

static Product power_of(const DensityGrid *grid, NodeKind kind, const Density *base,
                        size_t exponent) {
    Product product = empty_product(grid, kind);
    for (Density square = *base; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            include(&product, &square);
        if (exponent > 1)
            square = density_combine(grid, kind, &square, &square);
    }
    return product;
}

static void blend(Product *product, double share, const Product *other) {
    Density sum = {{0.0}};
    density_add(product->grid, &sum, 1.0 - share, &product->density);
    density_add(product->grid, &sum, share, &other->density);
    product->density = sum;
    product->is_empty &= other->is_empty;
}

/* What a node's edges of one type bring in: all of them, and all but the one being answered. An
 * edge is likelier to belong to a node with the higher of the two degrees. */
static void gather_type(const DensityGrid *grid, NodeKind kind, const Density *incoming,
                        double degree, Product *all, Product *others) {
    const double whole = floor(degree + 1e-9);
    const double fraction = degree - whole;
    *others = power_of(grid, kind, incoming, whole >= 1.0 ? (size_t)whole - 1 : 0);
    *all = *others;
    if (whole >= 1.0)
        include(all, incoming);
    if (fraction > 1e-9) {
        Product more = *all;
        include(&more, incoming);
        blend(others, fraction * (whole + 1.0) / degree, all);
        blend(all, fraction, &more);
    }
}

/* Adds the class's messages to `outgoing`, by their number, and returns all that it knows. */
static Density answer(const DensityGrid *grid, NodeKind kind, const NodeClass *node,
                      const Density *own, const Density *incoming, Density *outgoing) {
    Product all[EDGE_TYPES];
    Product others[EDGE_TYPES];
    Product before = empty_product(grid, kind);
    Product after = before;
    if (own != NULL)
        include(&before, own);
    for (size_t type = 0; type < EDGE_TYPES; type++) {
        gather_type(grid, kind, &incoming[type], node->degrees[type], &all[type], &others[type]);
        if (node->degrees[type] > 0.0)
            include_product(&others[type], &before);
        include_product(&before, &all[type]);
    }
    for (size_t type = EDGE_TYPES; type-- > 0;) {
        if (node->degrees[type] <= 0.0)
            continue;
        include_product(&others[type], &after);
        density_add(grid, &outgoing[type], node->count * node->degrees[type],
                    &others[type].density);
        include_product(&after, &all[type]);
    }
    return before.density;
}

/* Returns the error probability of the variables that the checks can put right. */
static double answer_variables(const DensityGrid *grid, const Ensemble *ensemble,
                               const Density *channel, const Density *from_checks,
                               Density *to_checks) {
    const Density erasure = density_neutral(grid, AT_VARIABLE);
    double errors = 0.0;
    double counted = 0.0;
    for (size_t i = 0; i < ensemble->variable_classes; i++) {
        const NodeClass *node = &ensemble->variables[i];
        Density own = {{0.0}};
        density_add(grid, &own, 1.0 - node->punctured, channel);
        density_add(grid, &own, node->punctured, &erasure);
        const Density belief = answer(grid, AT_VARIABLE, node, &own, from_checks, to_checks);
        const double degree = degree_of(node);
        errors += degree > 1.5 ? node->count * density_error_probability(grid, &belief) : 0.0;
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
        const double error = answer_variables(grid, ensemble, &channel, from_checks, to_checks);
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
            answer(grid, AT_CHECK, &ensemble->checks[i], NULL, to_checks, from_checks);
        for (size_t type = 0; type < EDGE_TYPES; type++)
            density_normalise(grid, &from_checks[type]);
    }
    return (double)INFINITY;
}

/* The share of a type's edges that lead on, through a bit with no third edge, times the edges that
 * a check then has besides. */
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
