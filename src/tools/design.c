/* Designs the rows of models/ldpc/designs.c by density evolution.
 *
 *     make build/design
 *     build/design TRIALS BLOCK RATE...
 *
 * For each rate it starts from the better of the table's nearest design and the one just found, and
 * tries random changes. A change is kept if decoding then takes fewer iterations at the present
 * noise; whenever that leaves iterations to spare, the noise is raised. */
#include "models/dsp/random.h"
#include "models/dsp/units.h"
#include "models/ldpc/family.h"
#include "models/rates/layer_rate.h"
#include "src/util/number.h"

#include <stdio.h>
#include <stdlib.h>

enum { SEARCH_POINTS = 22, REPORT_POINTS = 64, REPORT_ITERATIONS = 1000 };

static const double HIGHEST_FLOOR = 3e-3;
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

/* Flooding iterations. Asking for few keeps the decoding tunnel wide, and the shorter the block,
 * the wider it must be for chance not to close it. */
static double iterations_allowed(const Design *design) {
    return 3.0 * cbrt((double)design->block);
}

/* The Bhattacharyya parameter of a bit's own sample and its extension bits together. */
static double doubt_of(const NodeClass *bits, double sigma) {
    const double doubt = exp(-0.5 / (sigma * sigma));
    const double copies = bits->degrees[EXTENSION_OTHER];
    return pow(doubt, 1.0 + floor(copies)) * (1.0 + (copies - floor(copies)) * (doubt - 1.0));
}

/* Density evolution does not see the lightest codewords: two bits whose three core edges land
 * close together on the accumulator. This is the union bound on them. */
static double floor_of(const Ensemble *ensemble, double information, double sigma) {
    const NodeClass *bits = ensemble->variables;
    double light = 0.0;
    for (size_t class = MIDDLE_BITS; class <= LIGHT_BITS; class ++)
        light += information * bits[class].count *
                 fmax(4.0 - bits[class].degrees[CORE_OTHER], 0.0) * doubt_of(&bits[class], sigma);
    const double chain = doubt_of(&bits[ACCUMULATOR_BITS], sigma);
    const double near =
        (1.0 + chain) / (1.0 - chain) / (information * bits[ACCUMULATOR_BITS].count);
    return 3.0 * light * light * near * near * near;
}

static double overshoot(double value, double limit) {
    return fmax(log(value / limit), 0.0);
}

/* How far the design is from being practical; 0 if it is. */
static double excess_of(const Design *design) {
    static Ensemble ensemble;
    const double rate = design->rate;
    const double sigma = 1.0 / sqrt(sinr_for_rate(rate)); /* the worst that it could meet */
    family_ensemble(design, rate, &ensemble);
    double excess =
        overshoot(floor_of(&ensemble, rate * (double)design->block, sigma), HIGHEST_FLOOR);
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

static double iterations_at(const DensityGrid *grid, const Design *design, double most) {
    static Ensemble ensemble;
    const double sigma = 1.0 / sqrt(sinr_for_rate(design->rate) * from_db(design->gap_db));
    family_ensemble(design, design->rate, &ensemble);
    return evolve(grid, &ensemble, sigma, (size_t)most + 1, NULL, NULL);
}

static Design mutated(Design design, Random *random) {
    const double scale = 0.5 * pow(0.04, random_uniform(random));
    for (uint64_t changes = 1 + random_next(random) % 4; changes > 0; changes--) {
        const size_t i = random_next(random) % DESIGN_PARAMETERS;
        const double step =
            scale * (i >= MIDDLE_WEIGHT ? 3.0 : 1.0) * (2.0 * random_uniform(random) - 1.0);
        double value = design.parameters[i] * exp(step);
        /* Whole degrees, which mix nothing, are often best. */
        if (i >= MIDDLE_DEGREE && i <= OTHER_PER_EXTENSION && random_next(random) % 8 == 0)
            value = round(value);
        design.parameters[i] = strtod(
            label("%.4g", fmin(fmax(value, BOUNDS[i].lowest), BOUNDS[i].highest)).text, NULL);
    }
    return design;
}

/* The design at this rate, changed until it is practical, with the least noise margin that works.
 */
static Design starting_from(const DensityGrid *grid, Design design, size_t block, double rate,
                            Random *random) {
    design.block = block;
    design.rate = rate;
    design.gap_db = 1.0;
    const double allowed = iterations_allowed(&design);
    for (double excess = excess_of(&design); excess > 0.0;) {
        const Design candidate = mutated(design, random);
        design.gap_db += 0.0002;
        if (excess_of(&candidate) < excess && iterations_at(grid, &candidate, allowed) <= allowed) {
            design = candidate;
            excess = excess_of(&design);
        }
    }
    design.gap_db = 0.1;
    while (iterations_at(grid, &design, allowed) > allowed)
        design.gap_db += 0.05;
    return design;
}

static Design improved(const DensityGrid *grid, Design best, uint64_t trials, Random *random) {
    const double allowed = iterations_allowed(&best);
    double iterations = iterations_at(grid, &best, allowed);
    for (uint64_t trial = 0; trial < trials; trial++) {
        Design candidate = best;
        const bool raises_noise = iterations < 0.97 * allowed && trial % 4 == 0;
        if (raises_noise)
            candidate.gap_db -= 0.002 + 0.2 * random_uniform(random) * (1.0 - iterations / allowed);
        else
            candidate = mutated(best, random);
        const double limit = raises_noise ? allowed : iterations;
        const double taken =
            excess_of(&candidate) > 0.0 ? (double)INFINITY : iterations_at(grid, &candidate, limit);
        if (taken <= limit) {
            best = candidate;
            iterations = taken;
        }
    }
    return best;
}

static void print_row(const DensityGrid *fine, const Design *design) {
    static Ensemble ensemble;
    double sigma = 0.0;
    family_ensemble(design, design->rate, &ensemble);
    evolution_threshold(fine, &ensemble, REPORT_ITERATIONS, NULL, &sigma);
    printf("    {%zu, %g, %.3f, {", design->block, design->rate,
           -to_db(sigma * sigma * sinr_for_rate(design->rate)));
    for (size_t i = 0; i < DESIGN_PARAMETERS; i++)
        printf("%s%.4g", i > 0 ? ", " : "", design->parameters[i]);
    printf("}},\n");
    fflush(stdout);
}

int main(int argc, char **argv) {
    uint64_t trials = 0;
    uint64_t block = 0;
    if (argc < 4 || !number_parse_count(argv[1], NULL, &trials) ||
        !number_parse_count(argv[2], NULL, &block) || block < 512) {
        fputs("usage: design TRIALS BLOCK RATE...\n", stderr);
        return 2;
    }
    DensityGrid *coarse = density_grid_create(SEARCH_POINTS);
    DensityGrid *fine = density_grid_create(REPORT_POINTS);
    Random random = random_start(trials, 0);
    Design last = {.rate = 0.0};
    int status = coarse != NULL && fine != NULL ? 0 : 1;
    for (int i = 3; i < argc && status == 0; i++) {
        double rate = 0.0;
        if (!number_parse(argv[i], NULL, &rate) || rate < LOWEST_CODE_RATE ||
            rate > HIGHEST_CODE_RATE) {
            fprintf(stderr, "design: '%s' is not a rate from %g to %g\n", argv[i], LOWEST_CODE_RATE,
                    HIGHEST_CODE_RATE);
            status = 2;
            break;
        }
        const Design tabled =
            starting_from(coarse, family_design(rate, block), block, rate, &random);
        const Design carried =
            last.rate > 0.0 ? starting_from(coarse, last, block, rate, &random) : tabled;
        last =
            improved(coarse, carried.gap_db <= tabled.gap_db ? carried : tabled, trials, &random);
        print_row(fine, &last);
    }
    density_grid_destroy(coarse);
    density_grid_destroy(fine);
    return status;
}
