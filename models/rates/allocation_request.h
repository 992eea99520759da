/* What an allocation is asked. */
#ifndef ISILAB_MODELS_RATES_ALLOCATION_REQUEST_H
#define ISILAB_MODELS_RATES_ALLOCATION_REQUEST_H

#include "models/rates/bit_channel.h"

typedef struct AllocationRequest AllocationRequest;

/* Writes a share of the power for each layer, in decoding order. */
typedef Status (*Sharing)(const AllocationRequest *request, double *shares);

struct AllocationRequest {
    const FilterSpec *spec;
    size_t layers;
    Sharing equal_rate;    /* the one that suits the receiver */
    const double *weights; /* for ALLOCATION_CUSTOM: one positive number a layer */
    const StopFlag *stop;

    /* What ALLOCATION_OPTIMAL maximises, summed over the layers: a smooth function of a layer's bit
     * channel, or if this is null the layer's exact rate. */
    double (*objective)(const void *context, BitChannel channel);
    const void *context;
};

#endif
