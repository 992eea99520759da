/* What an allocation is asked. */
#ifndef ISILAB_MODELS_ALLOCATION_REQUEST_H
#define ISILAB_MODELS_ALLOCATION_REQUEST_H

#include "models/equaliser/lmmse.h"

typedef struct AllocationRequest AllocationRequest;

/* Writes a share of the power for each layer, in decoding order. */
typedef Status (*Sharing)(const AllocationRequest *request, double *shares);

struct AllocationRequest {
    const Window *window;
    size_t layers;
    Sharing equal_rate;    /* the one that suits the receiver */
    const double *weights; /* for ALLOCATION_CUSTOM: one positive number a layer */
    const Cancel *cancel;

    /* What ALLOCATION_OPTIMAL makes the most of, summed over the layers: a smooth function of a
     * layer's exact rate in a real dimension, or if null that rate itself. */
    double (*worth)(const void *context, double rate);
    const void *context;
};

#endif
