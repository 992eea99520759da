#include "models/ldpc/family.h"

#include <math.h>

static const double LIGHT_DEGREE = 3.0;

/* Repeat-accumulate alone; with three checks in ten of three bits; and with six in ten. */
const Design TURBO_DESIGNS[TURBO_DESIGN_COUNT] = {
    {0, 0.0, 0.0, {0.04, 0.0, 0.0, 4, 1.0, 0.5, 0.0, 2, 1, 1}},
    {0, 0.0, 0.0, {0.04, 0.0, 0.0, 4, 0.7, 0.7, 0.2, 1.8, 1, 1}},
    {0, 0.0, 0.0, {0.04, 0.0, 0.0, 4, 0.4, 1.0, 0.2, 1.8, 1, 1}}};

static double log_odds(double rate) {
    return log(rate / (1.0 - rate));
}

static double distance(const Design *design, double rate, size_t block) {
    return 1e3 * fabs(log((double)design->block / (double)block)) +
           fabs(log_odds(design->rate) - log_odds(rate));
}

/* From one short design to the next, the checks keep their degrees at low rates, and the bits
 * theirs at high rates. */
static void stretch(Design *design, double rate) {
    const double share = fmin(fmax((design->rate - 0.2) / 0.4, 0.0), 1.0);
    const double factor = exp(share * (log_odds(rate) - log_odds(design->rate)));
    design->parameters[HEAVY_PER_CORE] *= factor;
    design->parameters[HEAVY_PER_EXTENSION] *= factor;
    design->parameters[OTHER_PER_EXTENSION] *= factor;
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
        stretch(&design, rate);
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
