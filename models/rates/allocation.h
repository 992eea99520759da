/* The ways to share the transmit power among the layers. */
#ifndef ISILAB_MODELS_RATES_ALLOCATION_H
#define ISILAB_MODELS_RATES_ALLOCATION_H

#include "models/rates/allocation_request.h"

typedef enum {
    ALLOCATION_EQUAL_POWER,
    ALLOCATION_EQUAL_DISTANCE,
    ALLOCATION_EQUAL_RATE,
    ALLOCATION_OPTIMAL,
    ALLOCATION_CUSTOM,
    ALLOCATION_COUNT
} Allocation;

/* Such as "equal-power". */
const char *allocation_name(Allocation allocation);

/* Writes a power for each layer, in decoding order. They sum to 1; one that underflows is 0. */
Status allocate_power(Allocation allocation, const AllocationRequest *request, double *powers);

#endif
