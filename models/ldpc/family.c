#include "models/ldpc/family.h"

#include <math.h>

static const double MOST_EDGES_PER_BIT = 6.0;
static const double MOST_CHECK_EDGES = 90.0;

/* Cycles through fewer information bits of two edges are removed when a code is built. */
static const double FEWEST_IN_A_CYCLE = 6.0;

static const struct {
    double lowest, highest;
} BOUNDS[DESIGN_PARAMETERS] = {
    [HEAVY_SHARE] = {0.02, 0.8},        [HEAVY_PUNCTURED] = {0.01, 1.0},
    [MIDDLE_SHARE] = {0.01, 0.95},      [MIDDLE_DEGREE] = {3.0, 16.0},
    [CORE_SHARE] = {0.005, 1.0},        [HEAVY_PER_CORE] = {0.1, 30.0},
    [HEAVY_PER_EXTENSION] = {0.1, 8.0}, [OTHER_PER_EXTENSION] = {0.05, 30.0},
    [MIDDLE_WEIGHT] = {0.02, 200.0},    [ACCUMULATOR_WEIGHT] = {0.01, 50.0},
    [TWO_EDGE_SHARE] = {0.0, 0.9}};

/* Repeat-accumulate alone, nearly regular and irregular; with three checks in ten of three bits;
 * and with six in ten. */
const Design EARLY_DESIGNS[EARLY_DESIGN_COUNT] = {
    {0, 0.55, 0.0, {0.04, 0.01, 0.01, 4, 1.0, 0.5, 0.0, 2, 1, 1, 0.05}, 0.0},
    {0, 0.55, 0.0, {0.06, 0.01, 0.01, 4, 1.0, 1.5, 0.0, 2, 1, 1, 0.25}, 0.0},
    {0, 0.55, 0.0, {0.04, 0.01, 0.01, 4, 0.7, 0.7, 0.2, 1.8, 1, 1, 0.1}, 0.0},
    {0, 0.55, 0.0, {0.04, 0.01, 0.01, 4, 0.4, 1.0, 0.2, 1.8, 1, 1, 0.1}, 0.0}};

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
    const double light_degree = 3.0 - p[TWO_EDGE_SHARE];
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
        (NodeClass){light, {[CORE_OTHER] = light_degree, [EXTENSION_OTHER] = light_extension}, 0.0};
    bits[ACCUMULATOR_BITS] = (NodeClass){
        core,
        {[CORE_CHAIN] = 2.0, [EXTENSION_OTHER] = light_extension * p[ACCUMULATOR_WEIGHT]},
        0.0};
    bits[EXTENSION_BITS] = (NodeClass){extension, {[EXTENSION_OWN] = 1.0}, 0.0};

    ensemble->check_classes = CHECK_CLASSES;
    ensemble->checks[CORE_CHECKS] =
        (NodeClass){core,
                    {[CORE_HEAVY] = p[HEAVY_PER_CORE],
                     [CORE_OTHER] = (middle * p[MIDDLE_DEGREE] + light * light_degree) / core,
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
 * close together on the accumulator. This is the union bound on them. A bit with two edges joins
 * two places on the accumulator, so each such bit on the way is one more way to be close. */
static double floor_of(const Ensemble *ensemble, double information, double sigma) {
    const NodeClass *bits = ensemble->variables;
    double light = 0.0;
    double joining = 0.0;
    for (size_t class = MIDDLE_BITS; class <= LIGHT_BITS; class ++) {
        const double all = information * bits[class].count * bhattacharyya(&bits[class], sigma);
        light += all * fmax(1.0 - fabs(bits[class].degrees[CORE_OTHER] - 3.0), 0.0);
        joining += all * fmax(3.0 - bits[class].degrees[CORE_OTHER], 0.0);
    }
    const double chain = bhattacharyya(&bits[ACCUMULATOR_BITS], sigma);
    const double direct =
        (1.0 + chain) / (1.0 - chain) / (information * bits[ACCUMULATOR_BITS].count);
    const double gain = 2.0 * joining * direct; /* of a geometric series, which may diverge */
    const double series = 1.0 / fmax(1.0 - gain, 0.01);
    const double near = direct * series;
    return 3.0 * light * light * near * near * near +
           pow(gain, FEWEST_IN_A_CYCLE) * series / (2.0 * FEWEST_IN_A_CYCLE);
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

/* ---- The table of designs ---- */

/* The degree distributions of the lab's codes. Each row was fitted by src/tools/design.c, which
 * prints it: a random search for the most noise at which density evolution converges in time. */

/* clang-format off */
const Design DESIGNS[] = {
    {2048, 0.04, 0.337, {0.1689, 0.01, 0.918, 3.98, 0.0117, 1.817, 0.3646, 2.445, 0.9824, 0.7067}, 0.0},
    {2048, 0.05, 0.325, {0.1514, 0.01, 0.9427, 3.92, 0.01385, 1.727, 0.2924, 2.593, 0.7955, 0.5795}, 0.0},
    {2048, 0.064, 0.325, {0.1442, 0.01, 0.8663, 3.998, 0.01535, 1.927, 0.3007, 2.672, 0.9391, 0.7357}, 0.0},
    {2048, 0.08, 0.326, {0.147, 0.01, 0.8522, 3.999, 0.01893, 2.029, 0.3426, 2.671, 0.9355, 0.7425}, 0.0},
    {2048, 0.1, 0.305, {0.1652, 0.01, 0.9207, 3.893, 0.02356, 2.337, 0.3596, 2.741, 0.862, 0.6284}, 0.0},
    {2048, 0.12, 0.297, {0.1426, 0.01, 0.9499, 3.86, 0.02579, 2.262, 0.3117, 2.891, 0.7711, 0.5652}, 0.0},
    {2048, 0.145, 0.292, {0.1326, 0.01, 0.8119, 4, 0.02958, 2.293, 0.3077, 2.985, 0.929, 0.6572}, 0.0},
    {2048, 0.175, 0.292, {0.1304, 0.01, 0.7929, 3.991, 0.03068, 2.709, 0.4285, 3.025, 0.8538, 0.7015}, 0.0},
    {2048, 0.21, 0.287, {0.09834, 0.01, 0.769, 4, 0.04192, 1.877, 0.6012, 3.027, 0.7807, 0.5598}, 0.0},
    {2048, 0.25, 0.307, {0.1291, 0.01, 0.6797, 4, 0.05297, 2.45, 1, 2.995, 0.809, 1.378}, 0.0},
    {2048, 0.3, 0.370, {0.1365, 0.07703, 0.6358, 4, 0.08008, 2.199, 1.446, 3.136, 0.8582, 2.241}, 0.0},
    {2048, 0.35, 0.200, {0.2052, 0.01, 0.06658, 15, 0.1097, 3.019, 0.1053, 5.557, 5.643, 0.5336}, 0.0},
    {2048, 0.4, 0.203, {0.1918, 0.01, 0.1051, 3, 0.1276, 3.003, 0.1, 6.156, 4.74, 0.5054}, 0.0},
    {2048, 0.45, 0.197, {0.1724, 0.03124, 0.1392, 3, 0.1301, 3.245, 0.1, 6.773, 4.195, 0.5542}, 0.0},
    {2048, 0.5, 0.191, {0.1706, 0.04875, 0.1521, 3, 0.1692, 3, 0.1, 7.911, 4.663, 0.3462}, 0.0},
    {2048, 0.55, 0.173, {0.1954, 0.01, 0.1454, 3, 0.1923, 3.718, 0.1, 8.998, 4.854, 0.3465}, 0.0},
    {2048, 0.6, 0.191, {0.2064, 0.01, 0.1944, 3, 0.2992, 3.095, 0.1, 10, 4.93, 0.2205}, 0.0},
    {2048, 0.65, 0.255, {0.08224, 0.1723, 0.8334, 3.851, 0.8883, 4.819, 5, 5.008, 0.8596, 0.02086}, 0.0},
    {2048, 0.7, 0.240, {0.1058, 0.03956, 0.7849, 3.915, 1, 7.69, 2.376, 18.89, 3.589, 0.7271}, 0.0},
    {2048, 0.75, 0.237, {0.1058, 0.01, 0.7875, 3.915, 1, 10.12, 4.472, 3.401, 3.23, 0.5042}, 0.0},
    {2048, 0.8, 0.228, {0.102, 0.01, 0.7943, 3.915, 1, 13, 6.658, 0.05784, 200, 28.39}, 0.0},
    {2048, 0.84, 0.218, {0.09873, 0.01, 0.8054, 3.915, 1, 16.99, 5.104, 0.06669, 40.2, 0.09942}, 0.0},
    {2048, 0.88, 0.210, {0.09345, 0.01, 0.7632, 3.99, 1, 22.46, 0.6924, 0.1374, 52.43, 1.01}, 0.0},
    {2048, 0.91, 0.200, {0.08952, 0.01, 0.7772, 4, 1, 29.6, 2.189, 0.05874, 7.343, 0.1042}, 0.0},
    {2048, 0.94, 0.191, {0.06377, 0.03197, 0.8077, 4, 1, 30, 0.9144, 0.05418, 7.034, 0.01675}, 0.0},
    {65536, 0.04, 0.157, {0.2866, 0.4394, 0.5177, 3.841, 0.04501, 0.7957, 1.062, 1.66, 0.5295, 0.179}, 0.0},
    {65536, 0.05, 0.158, {0.2779, 0.5484, 0.6282, 3.629, 0.05331, 0.8172, 1, 1.733, 0.4588, 0.1603}, 0.0},
    {65536, 0.064, 0.265, {0.2006, 0.6047, 0.2858, 3.016, 0.073, 0.5591, 1.226, 1.693, 0.9668, 4.709}, 0.0},
    {65536, 0.08, 0.194, {0.1792, 1, 0.2469, 3.74, 0.08455, 0.5665, 1.269, 1.588, 0.6501, 0.8497}, 0.0},
    {65536, 0.1, 0.156, {0.1314, 0.9685, 0.2503, 3.672, 0.09104, 0.4763, 1, 1.913, 0.3742, 0.3903}, 0.0},
    {65536, 0.12, 0.139, {0.1343, 1, 0.2854, 3.543, 0.1056, 0.5117, 1.006, 1.935, 0.5024, 0.3635}, 0.0},
    {65536, 0.145, 0.153, {0.1331, 1, 0.1375, 3, 0.1058, 0.631, 1.312, 1.869, 0.721, 0.7688}, 0.0},
    {65536, 0.175, 0.153, {0.1569, 1, 0.95, 3, 0.1592, 0.6079, 1.689, 1.731, 1.062, 0.7511}, 0.0},
    {65536, 0.21, 0.143, {0.1377, 1, 0.95, 3, 0.1784, 0.5952, 1.72, 1.868, 1.102, 0.6543}, 0.0},
    {65536, 0.25, 0.133, {0.1326, 1, 0.7106, 3, 0.1911, 0.6656, 1.737, 1.973, 1.075, 0.5338}, 0.0},
    {65536, 0.3, 0.117, {0.1581, 1, 0.95, 3, 0.1918, 1.076, 1.906, 1.949, 0.8173, 0.4373}, 0.0},
    {65536, 0.35, 0.112, {0.1037, 0.8395, 0.95, 3, 0.1998, 0.8022, 2, 2.73, 2.255, 0.4829}, 0.0},
    {65536, 0.4, 0.096, {0.07291, 1, 0.3381, 13.83, 0.2698, 0.5343, 1.792, 3.302, 4.279, 0.6817}, 0.0},
    {65536, 0.45, 0.088, {0.06668, 1, 0.3592, 12.46, 0.2365, 0.8134, 1.641, 3.904, 3.917, 0.4844}, 0.0},
    {65536, 0.5, 0.083, {0.08879, 1, 0.4062, 11.19, 0.2556, 0.9606, 1.82, 3.733, 4.478, 0.6842}, 0.0},
    {65536, 0.55, 0.078, {0.09486, 0.929, 0.3119, 12.89, 0.2656, 1.338, 2, 3.898, 3.953, 0.5341}, 0.0},
    {65536, 0.6, 0.060, {0.1011, 0.9739, 0.3408, 10.63, 0.2667, 1.487, 1.984, 3.987, 3.455, 0.2446}, 0.0},
    {65536, 0.65, 0.067, {0.08903, 0.9719, 0.7767, 3, 0.3044, 1.412, 2.154, 4.321, 5.069, 0.01}, 0.0},
    {65536, 0.7, 0.070, {0.09202, 0.9814, 0.5848, 3, 0.3502, 1.521, 2.133, 4.478, 4.139, 0.01}, 0.0},
    {65536, 0.75, 0.075, {0.1077, 0.9507, 0.5807, 3, 0.3505, 2.257, 2.342, 4.079, 4.171, 0.01}, 0.0},
    {65536, 0.8, 0.072, {0.06994, 0.9797, 0.5785, 3, 0.3942, 1.677, 2.236, 5.968, 8.83, 0.01}, 0.0},
    {65536, 0.84, 0.069, {0.06083, 0.9751, 0.516, 3, 0.3916, 1.873, 2.256, 7.201, 7.237, 0.01112}, 0.0},
    {65536, 0.88, 0.078, {0.07127, 0.9766, 0.5207, 3, 0.3752, 3.015, 2.151, 6.777, 11.43, 0.01031}, 0.0},
    {65536, 0.91, 0.091, {0.04688, 0.9652, 0.95, 3, 0.5544, 5.132, 2.037, 6.18, 184.4, 0.01}, 0.0},
    {65536, 0.94, 0.081, {0.02237, 0.9947, 0.95, 3, 0.8147, 1.91, 2.71, 7.022, 195.4, 0.01}, 0.0},
};
/* clang-format on */

const size_t DESIGN_COUNT = sizeof DESIGNS / sizeof DESIGNS[0];
