/* The ways to share the transmit power among the layers (the paper's "Power allocation"). */
#ifndef ISILAB_MODELS_RATES_ALLOCATION_H
#define ISILAB_MODELS_RATES_ALLOCATION_H

#include "models/dsp/status.h"
#include "models/rates/bit_channel.h"

typedef struct AllocationRequest AllocationRequest;

/* Writes a share of the power for each layer, in decoding order. */
typedef Status (*PowerAllocator)(const AllocationRequest *request, double *shares);

struct AllocationRequest {
    const FilterSpec *spec;
    size_t layers;
    PowerAllocator equal_rate; /* one of the two below, to suit the channel */
    const double *weights;     /* for ALLOCATION_CUSTOM: one positive number a layer */
    const StopFlag *stop;

    /* What ALLOCATION_OPTIMAL maximises, summed over the layers: a smooth function of a layer's bit
     * channel, or if this is null the layer's exact rate. */
    double (*objective)(const void *context, BitChannel channel);
    const void *context;
};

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

/* Gives every layer the same exact rate. Where the rates at equal SINR all round to 1 bit at six
 * decimals, the SINRs stay equal. */
Status equal_rate_powers(const AllocationRequest *request, double *powers);

/* Under fading the true rates have no closed form. This makes equal the mean rates that the layers
 * would have with a known gain and Gaussian interference, and ignores the loss from estimation. */
Status fading_equal_rate_powers(const AllocationRequest *request, double *powers);

/* Maximises the request's objective. It starts from the best of the allocations before
 * ALLOCATION_OPTIMAL, so it is never worse than they are. */
Status optimal_powers(const AllocationRequest *request, double *powers);

#endif
