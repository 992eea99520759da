/* Designs the rows of DESIGNS in models/ldpc/family.c by density evolution.
 *
 *     make build/design
 *     build/design TRIALS BLOCK RATE...
 *
 * For each rate it starts from the better of the table's nearest design and the one just found, and
 * tries random changes. A change is kept if decoding then takes fewer iterations at the present
 * noise; whenever that leaves iterations to spare, the noise is raised. */
#include "models/dsp/units.h"
#include "models/ldpc/family.h"
#include "models/rates/layer_rate.h"
#include "src/util/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SEARCH_POINTS = 22, REPORT_POINTS = 64, REPORT_ITERATIONS = 1000 };

static const double HIGHEST_FLOOR = 3e-3;
/* Flooding iterations. Asking for few keeps the decoding tunnel wide, and the shorter the block,
 * the wider it must be for chance not to close it. */
static double iterations_allowed(const Design *design) {
    return 3.0 * cbrt((double)design->block);
}

/* The floor is taken at the worst SINR that the code could meet. */
static double excess_of(const Design *design) {
    return family_excess(design, sinr_for_rate(design->rate), HIGHEST_FLOOR);
}

/* With the four digits that the table prints. */
static Design mutated(Design design, Random *random) {
    design = family_mutate(design, random);
    for (size_t i = 0; i < DESIGN_PARAMETERS; i++)
        design.parameters[i] = strtod(label("%.4g", design.parameters[i]).text, NULL);
    return design;
}

static double iterations_at(const DensityGrid *grid, const Design *design, double most) {
    static Ensemble ensemble;
    const double sigma = 1.0 / sqrt(sinr_for_rate(design->rate) * from_db(design->gap_db));
    family_ensemble(design, design->rate, &ensemble);
    return evolve(grid, &ensemble, sigma, (size_t)most + 1, NULL, NULL);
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
    printf("}, 0.0},\n");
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
