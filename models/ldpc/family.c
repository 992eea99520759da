#include "models/ldpc/family.h"

#include <math.h>

static const double LIGHT_DEGREE = 3.0;
static const double MOST_EDGES_PER_BIT = 6.0;
static const double MOST_CHECK_EDGES = 90.0;

static const struct {
    double lowest, highest;
} BOUNDS[DESIGN_PARAMETERS] = {
    [HEAVY_SHARE] = {0.02, 0.8},        [HEAVY_PUNCTURED] = {0.01, 1.0},
    [MIDDLE_SHARE] = {0.01, 0.95},      [MIDDLE_DEGREE] = {3.0, 16.0},
    [CORE_SHARE] = {0.005, 1.0},        [HEAVY_PER_CORE] = {0.1, 30.0},
    [HEAVY_PER_EXTENSION] = {0.1, 8.0}, [OTHER_PER_EXTENSION] = {0.05, 30.0},
    [MIDDLE_WEIGHT] = {0.02, 200.0},    [ACCUMULATOR_WEIGHT] = {0.01, 50.0}};

/* Repeat-accumulate alone; with three checks in ten of three bits; and with six in ten. */
const Design EARLY_DESIGNS[EARLY_DESIGN_COUNT] = {
    {0, 0.55, 0.0, {0.04, 0.01, 0.01, 4, 1.0, 0.5, 0.0, 2, 1, 1}, 0.0},
    {0, 0.55, 0.0, {0.04, 0.01, 0.01, 4, 0.7, 0.7, 0.2, 1.8, 1, 1}, 0.0},
    {0, 0.55, 0.0, {0.04, 0.01, 0.01, 4, 0.4, 1.0, 0.2, 1.8, 1, 1}, 0.0}};

static double log_odds(double rate) {
    return log(rate / (1.0 - rate));
}

static double distance(const Design *design, double rate, size_t block) {
    return 1e3 * fabs(log((double)design->block / (double)block)) +
           fabs(log_odds(design->rate) - log_odds(rate));
}

void family_move(Design *design, double rate) {
    const double share = fmin(fmax((design->rate - 0.2) / 0.4, 0.0), 1.0);
    const double factor = exp(share * (log_odds(rate) - log_odds(design->rate)));
    design->parameters[HEAVY_PER_CORE] *= factor;
    design->parameters[HEAVY_PER_EXTENSION] *= factor;
    design->parameters[OTHER_PER_EXTENSION] *= factor;
    design->rate = rate;
}

/* The long designs at these rates are so unlike the next that what lies between is worse than
 * either. */
static const double UNLIKE_THE_NEXT[] = {0.05, 0.35, 0.88, 0.91};

static void blend(Design *design, const Design *other, double rate) {
    for (size_t i = 0; i < sizeof UNLIKE_THE_NEXT / sizeof UNLIKE_THE_NEXT[0]; i++)
        if (fmin(design->rate, other->rate) == UNLIKE_THE_NEXT[i])
            return;
    const double along = (log_odds(rate) - log_odds(design->rate)) /
                         (log_odds(other->rate) - log_odds(design->rate));
    for (size_t i = 0; i < DESIGN_PARAMETERS; i++)
        design->parameters[i] += along * (other->parameters[i] - design->parameters[i]);
}

bool family_is_long(double block) {
    return block * block > (double)DESIGNS[0].block * (double)DESIGNS[DESIGN_COUNT - 1].block;
}

Design family_design(double rate, size_t block) {
    size_t nearest = 0;
    for (size_t i = 1; i < DESIGN_COUNT; i++)
        if (distance(&DESIGNS[i], rate, block) < distance(&DESIGNS[nearest], rate, block))
            nearest = i;
    Design design = DESIGNS[nearest];
    const size_t other = rate > design.rate ? nearest + 1 : nearest - 1;
    if (!family_is_long((double)block))
        family_move(&design, rate);
    else if (other < DESIGN_COUNT && DESIGNS[other].block == design.block)
        blend(&design, &DESIGNS[other], rate);
    design.rate = rate;
    return design;
}

void family_ensemble(const Design *design, double rate, Ensemble *ensemble) {
    const double *p = design->parameters;
    const double heavy = p[HEAVY_SHARE];
    const double middle = (1.0 - heavy) * p[MIDDLE_SHARE];
    const double light = 1.0 - heavy - middle;
    const double checks = 1.0 / rate - 1.0 + heavy * p[HEAVY_PUNCTURED];
    const double core = checks * p[CORE_SHARE];
    const double extension = checks - core;
    const double light_extension =
        extension * p[OTHER_PER_EXTENSION] /
        (light + middle * p[MIDDLE_WEIGHT] + core * p[ACCUMULATOR_WEIGHT]);

    NodeClass *bits = ensemble->variables;
    ensemble->variable_classes = BIT_CLASSES;
    bits[HEAVY_BITS] = (NodeClass){heavy,
                                   {[CORE_HEAVY] = core * p[HEAVY_PER_CORE] / heavy,
                                    [EXTENSION_HEAVY] = extension * p[HEAVY_PER_EXTENSION] / heavy},
                                   p[HEAVY_PUNCTURED]};
    bits[MIDDLE_BITS] = (NodeClass){
        middle,
        {[CORE_OTHER] = p[MIDDLE_DEGREE], [EXTENSION_OTHER] = light_extension * p[MIDDLE_WEIGHT]},
        0.0};
    bits[LIGHT_BITS] =
        (NodeClass){light, {[CORE_OTHER] = LIGHT_DEGREE, [EXTENSION_OTHER] = light_extension}, 0.0};
    bits[ACCUMULATOR_BITS] = (NodeClass){
        core,
        {[CORE_CHAIN] = 2.0, [EXTENSION_OTHER] = light_extension * p[ACCUMULATOR_WEIGHT]},
        0.0};
    bits[EXTENSION_BITS] = (NodeClass){extension, {[EXTENSION_OWN] = 1.0}, 0.0};

    ensemble->check_classes = CHECK_CLASSES;
    ensemble->checks[CORE_CHECKS] =
        (NodeClass){core,
                    {[CORE_HEAVY] = p[HEAVY_PER_CORE],
                     [CORE_OTHER] = (middle * p[MIDDLE_DEGREE] + light * LIGHT_DEGREE) / core,
                     [CORE_CHAIN] = 2.0},
                    0.0};
    ensemble->checks[EXTENSION_CHECKS] = (NodeClass){extension,
                                                     {[EXTENSION_HEAVY] = p[HEAVY_PER_EXTENSION],
                                                      [EXTENSION_OTHER] = p[OTHER_PER_EXTENSION],
                                                      [EXTENSION_OWN] = 1.0},
                                                     0.0};
}

double family_least_rate(double information) {
    return information <= 40.0 ? 0.1 : 0.04;
}

size_t family_distinct_bits(size_t information, size_t block) {
    const size_t most =
        (size_t)lround((double)information / family_least_rate((double)information));
    return block <= most ? block : most;
}

/* The Bhattacharyya parameter of a bit's own sample and its extension bits together. */
static double bhattacharyya(const NodeClass *bits, double sigma) {
    const double own = exp(-0.5 / (sigma * sigma));
    const double copies = bits->degrees[EXTENSION_OTHER];
    return pow(own, 1.0 + floor(copies)) * (1.0 + (copies - floor(copies)) * (own - 1.0));
}

/* Density evolution does not see the lightest codewords: two bits whose three core edges land
 * close together on the accumulator. This is the union bound on them. */
static double floor_of(const Ensemble *ensemble, double information, double sigma) {
    const NodeClass *bits = ensemble->variables;
    double light = 0.0;
    for (size_t class = MIDDLE_BITS; class <= LIGHT_BITS; class ++)
        light += information * bits[class].count *
                 fmax(4.0 - bits[class].degrees[CORE_OTHER], 0.0) *
                 bhattacharyya(&bits[class], sigma);
    const double chain = bhattacharyya(&bits[ACCUMULATOR_BITS], sigma);
    const double near =
        (1.0 + chain) / (1.0 - chain) / (information * bits[ACCUMULATOR_BITS].count);
    return 3.0 * light * light * near * near * near;
}

static double overshoot(double value, double limit) {
    return fmax(log(value / limit), 0.0);
}

double family_excess(const Design *design, double sinr, double highest_floor) {
    Ensemble ensemble;
    const double rate = design->rate;
    const double sigma = 1.0 / sqrt(sinr);
    family_ensemble(design, rate, &ensemble);
    double excess =
        overshoot(floor_of(&ensemble, rate * (double)design->block, sigma), highest_floor);
    double edges = 0.0;
    for (size_t i = 0; i < CHECK_CLASSES; i++) {
        double degree = 0.0;
        for (size_t type = 0; type < EDGE_TYPES; type++)
            degree += ensemble.checks[i].degrees[type];
        edges += ensemble.checks[i].count * degree;
        excess += overshoot(degree, MOST_CHECK_EDGES);
    }
    /* A short block has few punctured bits, and whether they come out is left to chance. */
    excess += overshoot(design->parameters[HEAVY_PUNCTURED], (double)design->block / 8192.0);
    const double *heavy = ensemble.variables[HEAVY_BITS].degrees;
    return excess + overshoot(edges * rate, MOST_EDGES_PER_BIT) +
           overshoot(3.0, heavy[CORE_HEAVY]) +
           overshoot(heavy[CORE_HEAVY] + heavy[EXTENSION_HEAVY], 30.0 + 4.0 / rate);
}

Design family_mutate(Design design, Random *random) {
    const double scale = 0.5 * pow(0.04, random_uniform(random));
    for (uint64_t changes = 1 + random_next(random) % 4; changes > 0; changes--) {
        const size_t i = random_next(random) % DESIGN_PARAMETERS;
        const double step =
            scale * (i >= MIDDLE_WEIGHT ? 3.0 : 1.0) * (2.0 * random_uniform(random) - 1.0);
        double value = design.parameters[i] * exp(step);
        /* Whole degrees, which mix nothing, are often best. */
        if (i >= MIDDLE_DEGREE && i <= OTHER_PER_EXTENSION && random_next(random) % 8 == 0)
            value = round(value);
        design.parameters[i] = fmin(fmax(value, BOUNDS[i].lowest), BOUNDS[i].highest);
    }
    return design;
}
