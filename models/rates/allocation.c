#include "models/rates/allocation.h"

#include <float.h>
#include <math.h>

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
