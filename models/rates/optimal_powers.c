#include "models/rates/allocation.h"
#include "models/rates/layer_rate.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The optimal allocation, by Newton's method with finite differences.
 *
 * Moving power from one layer to the next changes the rates of those two, and of the others only
 * through the shape of their interference. So the Hessian in these moves is nearly tridiagonal, and
 * every second move can be tried at once: a Newton step costs six analyses, however many layers
 * there are. With few layers the shape does matter, and the gradient is found one move at a
 * time. */

enum { FEW_LAYERS = 10, MOST_STEPS = 30, MOST_STEPS_FOR_MANY = 6, MOST_DAMPINGS = 8 };
enum { EVEN_UP, EVEN_DOWN, ODD_UP, ODD_DOWN, ALL_UP, UNMOVED, PROBES };

static const double DIFFERENCE_STEP =
    0.02; /* of the weaker of the two powers, which is a move's unit */
static const double SMALLEST_GAIN = 1e-7;

/* Each array has an entry for each layer. Move j gives to layer j + 1 what it takes from j. */
typedef struct {
    const AllocationRequest *request;
    Lmmse *lmmse;
    double *powers, *tried, *moves;
    double *gradient, *diagonal, *off_diagonal, *damped;
    double *objectives[PROBES], *scratch;
    Status status;
} Optimiser;

static double total_objective(Optimiser *optimiser, const double *powers, double *objectives) {
    const AllocationRequest *request = optimiser->request;
    double undecoded = 0.0;
    double total = 0.0;
    for (size_t m = request->layers; m-- > 0 && optimiser->status == STATUS_OK;) {
        undecoded += powers[m];
        optimiser->status = stop_requested(request->stop) ? STATUS_CANCELLED
                            : request->objective != NULL
                                ? lmmse_design(optimiser->lmmse, undecoded)
                                : lmmse_interpolate(optimiser->lmmse, undecoded, request->stop);
        const size_t count = request->layers - m;
        objectives[m] =
            request->objective != NULL
                ? request->objective(request->context,
                                     bit_channel_of_layer(optimiser->lmmse, powers + m, count))
                : rate_exact(optimiser->lmmse, powers + m, count);
        total += objectives[m];
    }
    return total;
}

/* A layer loses power by a factor, so that it stays positive however far the moves go. */
static double try_moves(Optimiser *optimiser, double *objectives) {
    const size_t layers = optimiser->request->layers;
    const double *powers = optimiser->powers;
    double sum = 0.0;
    for (size_t m = 0; m < layers; m++) {
        const double gained =
            (m > 0 ? optimiser->moves[m - 1] * fmin(powers[m - 1], powers[m]) : 0.0) -
            (m + 1 < layers ? optimiser->moves[m] * fmin(powers[m], powers[m + 1]) : 0.0);
        optimiser->tried[m] = fmax(powers[m] + gained, 0.2 * powers[m]);
        sum += optimiser->tried[m];
    }
    for (size_t m = 0; m < layers; m++)
        optimiser->tried[m] /= sum;
    return total_objective(optimiser, optimiser->tried, objectives);
}

static double objective_of_pair(const Optimiser *optimiser, size_t probe, size_t move) {
    return optimiser->objectives[probe][move] + optimiser->objectives[probe][move + 1];
}

static void estimate_derivatives(Optimiser *optimiser) {
    const size_t moves = optimiser->request->layers - 1;
    double *const *objectives = optimiser->objectives;
    for (size_t probe = 0; probe < UNMOVED; probe++) {
        for (size_t j = 0; j < moves; j++)
            optimiser->moves[j] = probe != ALL_UP && j % 2 != probe / 2 ? 0.0
                                  : probe % 2 == 0                      ? DIFFERENCE_STEP
                                                                        : -DIFFERENCE_STEP;
        try_moves(optimiser, objectives[probe]);
    }
    for (size_t j = 0; j < moves; j++) {
        const double up = objective_of_pair(optimiser, 2 * (j % 2), j);
        const double down = objective_of_pair(optimiser, 2 * (j % 2) + 1, j);
        optimiser->gradient[j] = (up - down) / (2.0 * DIFFERENCE_STEP);
        optimiser->diagonal[j] = (2.0 * objective_of_pair(optimiser, UNMOVED, j) - up - down) /
                                 (DIFFERENCE_STEP * DIFFERENCE_STEP);
        optimiser->off_diagonal[j] = (objectives[EVEN_UP][j + 1] + objectives[ODD_UP][j + 1] -
                                      objectives[ALL_UP][j + 1] - objectives[UNMOVED][j + 1]) /
                                     (DIFFERENCE_STEP * DIFFERENCE_STEP);
    }
    for (size_t j = 0; j < moves && moves < FEW_LAYERS; j++) {
        memset(optimiser->moves, 0, moves * sizeof(double));
        optimiser->moves[j] = DIFFERENCE_STEP / 4.0;
        const double up = try_moves(optimiser, optimiser->scratch);
        optimiser->moves[j] = -DIFFERENCE_STEP / 4.0;
        optimiser->gradient[j] =
            (up - try_moves(optimiser, optimiser->scratch)) * 2.0 / DIFFERENCE_STEP;
    }
}

/* Levenberg's damping keeps the system positive, and the step short where the model is poor. */
static bool newton_step(Optimiser *optimiser, double damping) {
    const size_t moves = optimiser->request->layers - 1;
    for (size_t j = 0; j < moves; j++)
        optimiser->damped[j] = (1.0 + damping) * fabs(optimiser->diagonal[j]) +
                               (0.5 + damping) * fabs(optimiser->gradient[j]) + 1e-12;
    if (moves == 1) {
        optimiser->moves[0] = optimiser->gradient[0] / optimiser->damped[0];
        return true;
    }
    const gsl_vector_view damped = gsl_vector_view_array(optimiser->damped, moves);
    const gsl_vector_view beside = gsl_vector_view_array(optimiser->off_diagonal, moves - 1);
    const gsl_vector_view gradient = gsl_vector_view_array(optimiser->gradient, moves);
    gsl_vector_view solution = gsl_vector_view_array(optimiser->moves, moves);
    bool is_finite = gsl_linalg_solve_symm_tridiag(&damped.vector, &beside.vector, &gradient.vector,
                                                   &solution.vector) == GSL_SUCCESS;
    for (size_t j = 0; j < moves; j++)
        is_finite &= isfinite(optimiser->moves[j]);
    return is_finite;
}

static void maximise(Optimiser *optimiser) {
    const size_t layers = optimiser->request->layers;
    double total = total_objective(optimiser, optimiser->powers, optimiser->objectives[UNMOVED]);
    double gain = (double)INFINITY;
    for (int step = 0; step < (layers <= FEW_LAYERS ? MOST_STEPS : MOST_STEPS_FOR_MANY) &&
                       gain > SMALLEST_GAIN * total && optimiser->status == STATUS_OK;
         step++) {
        estimate_derivatives(optimiser);
        gain = 0.0;
        for (int tries = 0; tries < MOST_DAMPINGS && !(gain > 0.0); tries++)
            if (newton_step(optimiser, tries == 0 ? 0.0 : ldexp(1e-3, 2 * tries)))
                gain = try_moves(optimiser, optimiser->scratch) - total;
        if (gain > 0.0) {
            total += gain;
            memcpy(optimiser->powers, optimiser->tried, layers * sizeof(double));
            memcpy(optimiser->objectives[UNMOVED], optimiser->scratch, layers * sizeof(double));
        }
    }
}

static void start_from_best_allocation(Optimiser *optimiser) {
    const AllocationRequest *request = optimiser->request;
    double best = -(double)INFINITY;
    for (Allocation start = 0; start < ALLOCATION_OPTIMAL && optimiser->status == STATUS_OK;
         start++) {
        optimiser->status = allocate_power(start, request, optimiser->tried);
        const double total = total_objective(optimiser, optimiser->tried, optimiser->scratch);
        if (total > best)
            memcpy(optimiser->powers, optimiser->tried, request->layers * sizeof(double));
        best = fmax(best, total);
    }
}

Status optimal_powers(const AllocationRequest *request, double *powers) {
    const size_t layers = request->layers;
    double *room = calloc((7 + PROBES) * layers, sizeof *room);
    if (room == NULL)
        return STATUS_NO_MEMORY;
    Optimiser optimiser = {.request = request,
                           .tried = room,
                           .moves = room + layers,
                           .gradient = room + 2 * layers,
                           .diagonal = room + 3 * layers,
                           .off_diagonal = room + 4 * layers,
                           .damped = room + 5 * layers,
                           .scratch = room + 6 * layers};
    optimiser.powers = powers;
    for (size_t probe = 0; probe < PROBES; probe++)
        optimiser.objectives[probe] = room + (7 + probe) * layers;
    optimiser.status = lmmse_create(request->spec, &optimiser.lmmse);
    start_from_best_allocation(&optimiser);
    if (layers > 1)
        maximise(&optimiser);
    lmmse_destroy(optimiser.lmmse);
    free(room);
    return optimiser.status;
}
