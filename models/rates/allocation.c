#include "models/rates/allocation.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdlib.h>

#include "models/rates/layer_rate.h"

/* ---- Equal rates ---- */

/* A layer reaches the SINR gamma with the power gamma / (1 + gamma) / q(S). So a target SINR for
 * each layer fixes all the powers, running down from S = 1, and a root search moves the targets
 * together until the last layer uses up exactly what is left.
 *
 * The targets start equal. The exact rates then differ a little, because each layer's interference
 * is non-Gaussian in its own way, and Newton steps on the targets level them. The steps work on
 * score = ln(-ln(1 - R)), which follows ln gamma almost linearly from R near 0 to R near 1. */

enum { MAX_NEWTON_STEPS = 60, MAX_SECANT_STEPS = 10, MAX_ROOT_STEPS = 200, AREA_POINTS = 8 };

static const double RATE_TOLERANCE = 1e-8; /* relative */
static const double ROUNDS_TO_ONE = 1.0 - 5e-7;
static const double SMALLEST_LOSS = 1e-12; /* of 1 - R, below which it is rounding error */
static const double SMALLEST_GAIN = 1e-200;
static const double POWER_TOLERANCE = 1e-11; /* of the last layer's power */
static const double SLOPE_PROBE = 1.01;
static const double SLOPE_REACH = 0.05; /* in ln gamma: how far a slope is taken to hold */
static const double LARGEST_STEP = 0.5;
static const double SHIFT_RANGE = 500.0; /* in ln gamma: covers every q that is not 0 */

typedef struct {
    double log_sinr;
    double score;
    double slope;  /* d score / d ln gamma */
    double probed; /* the ln gamma at which the slope was found */
} Target;

typedef struct {
    size_t layers;
    double *powers;
    Target *targets;
    Lmmse *lmmse;
    const StopFlag *stop;
    Status status;
    double noise;        /* 1 / q(0), which is the noise in units of power */
    double excess_slope; /* of excess_power against the shift, as last seen */
} Search;

/* q(S), with S clamped to [0, 1]. It is positive even if the filter misses the symbol. */
static double gain_at(Search *search, double undecoded_power) {
    const double clamped = undecoded_power > 1.0   ? 1.0
                           : undecoded_power > 0.0 ? undecoded_power
                                                   : 0.0;
    if (search->status == STATUS_OK)
        search->status = lmmse_interpolate(search->lmmse, clamped, search->stop);
    return search->lmmse->gain > SMALLEST_GAIN ? search->lmmse->gain : SMALLEST_GAIN;
}

static double shifted_log_sinr(const Target *target, double shift) {
    return target->log_sinr + shift / target->slope;
}

/* Sets the powers with every score moved by `shift`, and returns the power left over. */
static double assign_powers(double shift, Search *search) {
    double left = 1.0;
    for (size_t m = 0; m < search->layers; m++) {
        const double alpha = 1.0 / (1.0 + exp(-shifted_log_sinr(&search->targets[m], shift)));
        search->powers[m] = alpha / gain_at(search, left);
        left -= search->powers[m];
    }
    return left;
}

/* Rises with the total power, and stays finite however large that is. Each layer takes a share of
 * the power that is left plus the noise, so this is nearly linear in the shift. */
static double excess_power(double shift, void *context) {
    Search *search = context;
    const double left = assign_powers(shift, search) / fmin(search->noise, 1.0);
    return left > 0.0 ? -log1p(left) : log1p(-left);
}

/* The secant method, which starts from the slope that it found the last time. */
static bool find_shift_quickly(Search *search, double *shift) {
    double excess = excess_power(*shift = 0.0, search);
    for (int step = 0; step < MAX_SECANT_STEPS; step++) {
        if (fabs(excess) * fmin(search->noise, 1.0) <=
            POWER_TOLERANCE * search->powers[search->layers - 1])
            return true;
        const double move = -excess / search->excess_slope;
        if (!(search->excess_slope > 0.0 && fabs(move) < 8.0 * LARGEST_STEP))
            break;
        const double before = excess;
        excess = excess_power(*shift += move, search);
        search->excess_slope = (excess - before) / move;
    }
    search->excess_slope = 1.0;
    return false;
}

/* Brent's method, which is slower and always converges. */
static Status find_shift_safely(Search *search, double *shift) {
    gsl_function function = {.function = excess_power, .params = search};
    double bracket = 1e-3;
    while (excess_power(-bracket, search) > 0.0 || excess_power(bracket, search) < 0.0) {
        bracket *= 8.0;
        if (bracket > SHIFT_RANGE * 8.0)
            return STATUS_NUMERIC;
    }
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (solver == NULL)
        return STATUS_NO_MEMORY;
    int code = gsl_root_fsolver_set(solver, &function, -bracket, bracket);
    for (int step = 0; step < MAX_ROOT_STEPS && code == GSL_SUCCESS; step++) {
        code = gsl_root_fsolver_iterate(solver);
        if (gsl_root_test_interval(gsl_root_fsolver_x_lower(solver),
                                   gsl_root_fsolver_x_upper(solver), 1e-15, 1e-15) == GSL_SUCCESS)
            break;
    }
    assign_powers(*shift = gsl_root_fsolver_root(solver), search);
    gsl_root_fsolver_free(solver);
    return code == GSL_SUCCESS ? STATUS_OK : STATUS_NUMERIC;
}

static Status meet_power_constraint(Search *search) {
    double shift = 0.0;
    const Status status =
        find_shift_quickly(search, &shift) ? STATUS_OK : find_shift_safely(search, &shift);
    for (size_t m = 0; m < search->layers; m++)
        search->targets[m].log_sinr = shifted_log_sinr(&search->targets[m], shift);
    return search->status != STATUS_OK ? search->status : status;
}

static double score_of(double rate) {
    return log(-log1p(-fmin(rate, 1.0 - SMALLEST_LOSS)));
}

/* Returns layer m's rate. If its target has moved far, this finds its slope anew, by raising its
 * power behind the same filter. */
static double score_layer(Search *search, size_t m, double later_power) {
    Target *target = &search->targets[m];
    double *powers = search->powers + m;
    const double power = powers[0];
    const double rate = rate_exact(search->lmmse, powers, search->layers - m);
    target->score = score_of(rate);
    if (fabs(target->log_sinr - target->probed) < SLOPE_REACH)
        return rate;

    powers[0] = power * SLOPE_PROBE;
    const double raised_rate = rate_exact(search->lmmse, powers, search->layers - m);
    const double sinr_step = log(lmmse_sinr(search->lmmse, powers[0], later_power) /
                                 lmmse_sinr(search->lmmse, power, later_power));
    powers[0] = power;
    const double slope = (score_of(raised_rate) - target->score) / sinr_step;
    target->slope = slope > 0.5 ? fmin(slope, 8.0) : 1.0;
    target->probed = target->log_sinr;
    return rate;
}

static Status score_layers(Search *search, bool *are_equal) {
    double lowest = 1.0;
    double highest = 0.0;
    double later_power = 0.0;
    for (size_t m = search->layers; m-- > 0;) {
        const Status status =
            lmmse_interpolate(search->lmmse, later_power + search->powers[m], search->stop);
        if (status != STATUS_OK)
            return status;
        const double rate = score_layer(search, m, later_power);
        lowest = fmin(lowest, rate);
        highest = fmax(highest, rate);
        later_power += search->powers[m];
    }
    *are_equal = highest - lowest <= RATE_TOLERANCE * highest || lowest >= ROUNDS_TO_ONE;
    return STATUS_OK;
}

static void step_towards_mean_score(Search *search) {
    double mean = 0.0;
    for (size_t m = 0; m < search->layers; m++)
        mean += search->targets[m].score / (double)search->layers;
    for (size_t m = 0; m < search->layers; m++) {
        Target *target = &search->targets[m];
        const double step = (mean - target->score) / target->slope;
        target->log_sinr += fmax(-LARGEST_STEP, fmin(step, LARGEST_STEP));
    }
}

/* Without ISI, the layers' ln(1 + gamma) sum to the area under q(S). That gives the first targets.
 */
static void start_search(Search *search) {
    const double noise = search->noise = 1.0 / gain_at(search, 0.0);
    const double width = log1p(1.0 / noise) / AREA_POINTS; /* in ln(S + noise) */
    double area = 0.0;
    for (int i = 0; i < AREA_POINTS; i++) {
        const double undecoded = noise * expm1(width * (i + 0.5));
        area += width * (undecoded + noise) * gain_at(search, undecoded);
    }
    const double sinr = expm1(area / (double)search->layers);
    for (size_t m = 0; m < search->layers; m++)
        search->targets[m] =
            (Target){.log_sinr = log(sinr), .slope = 1.0, .probed = (double)INFINITY};
    search->excess_slope = fmax(area, 1.0);
}

static Status equalise_rates(Search *search) {
    start_search(search);
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        bool are_equal = false;
        Status status = meet_power_constraint(search);
        if (status == STATUS_OK)
            status = score_layers(search, &are_equal);
        if (status != STATUS_OK || are_equal)
            return status;
        step_towards_mean_score(search);
    }
    return STATUS_NUMERIC;
}

Status equal_rate_powers(const AllocationRequest *request, double *powers) {
    if (request->layers == 1) {
        powers[0] = 1.0;
        return STATUS_OK;
    }
    Search search = {.layers = request->layers,
                     .powers = powers,
                     .targets = calloc(request->layers, sizeof(Target)),
                     .stop = request->stop};
    Status status =
        search.targets != NULL ? lmmse_create(request->spec, &search.lmmse) : STATUS_NO_MEMORY;
    if (status == STATUS_OK)
        status = equalise_rates(&search);
    lmmse_destroy(search.lmmse);
    free(search.targets);
    return status;
}

/* With Gaussian inputs the layers' rates telescope: all from S downwards carry C(S), the ergodic
 * capacity at power S. So the rates are equal where the layers cut C into equal parts. */
Status fading_equal_rate_powers(const AllocationRequest *request, double *powers) {
    const double noise = request->spec->channel->noise_variance;
    const double total = fading_capacity(noise);
    double above = 1.0;
    for (size_t m = 0; m + 1 < request->layers; m++) {
        const double wanted = total * (double)(request->layers - 1 - m) / (double)request->layers;
        double low = 0.0;
        double high = above;
        while (high - low > 1e-13 * high)
            *(fading_capacity(2.0 * noise / (low + high)) < wanted ? &low : &high) =
                (low + high) / 2.0;
        powers[m] = above - high;
        above = high;
    }
    powers[request->layers - 1] = above;
    return STATUS_OK;
}

/* ---- The allocations ---- */

static Status equal_power(const AllocationRequest *request, double *shares) {
    for (size_t m = 0; m < request->layers; m++)
        shares[m] = 1.0;
    return STATUS_OK;
}

/* P_j = 4 P_(j+1) halves the amplitude at each layer, which builds uniform 2^M-ASK. */
static Status equal_distance(const AllocationRequest *request, double *shares) {
    for (size_t m = 0; m < request->layers; m++)
        shares[m] = ldexp(1.0, -2 * (int)m);
    return STATUS_OK;
}

static Status equal_rate(const AllocationRequest *request, double *shares) {
    return request->equal_rate(request, shares);
}

static Status custom(const AllocationRequest *request, double *shares) {
    if (request->weights == NULL)
        return STATUS_INVALID;
    double largest = 0.0;
    for (size_t m = 0; m < request->layers; m++) {
        if (!(request->weights[m] > 0.0) || !isfinite(request->weights[m]))
            return STATUS_INVALID;
        largest = fmax(largest, request->weights[m]);
    }
    for (size_t m = 0; m < request->layers; m++)
        shares[m] = request->weights[m] / largest;
    return STATUS_OK;
}

static const struct {
    const char *name;
    PowerAllocator share;
} ALLOCATIONS[ALLOCATION_COUNT] = {
    [ALLOCATION_EQUAL_POWER] = {"equal-power", equal_power},
    [ALLOCATION_EQUAL_DISTANCE] = {"equal-distance", equal_distance},
    [ALLOCATION_EQUAL_RATE] = {"equal-rate", equal_rate},
    [ALLOCATION_OPTIMAL] = {"optimal", optimal_powers},
    [ALLOCATION_CUSTOM] = {"custom", custom},
};

const char *allocation_name(Allocation allocation) {
    return ALLOCATIONS[allocation].name;
}

Status allocate_power(Allocation allocation, const AllocationRequest *request, double *powers) {
    if (allocation >= ALLOCATION_COUNT || request->layers == 0)
        return STATUS_INVALID;
    const Status status = ALLOCATIONS[allocation].share(request, powers);
    if (status != STATUS_OK)
        return status;
    const double total = undecoded_power(powers, request->layers, 0);
    for (size_t m = 0; m < request->layers; m++)
        powers[m] = powers[m] / total < DBL_MIN ? 0.0 : powers[m] / total;
    return STATUS_OK;
}
