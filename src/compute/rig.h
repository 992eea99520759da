/* The models' objects that put samples through the link of a result. */
#ifndef ISILAB_SRC_COMPUTE_RIG_H
#define ISILAB_SRC_COMPUTE_RIG_H

#include "models/receiver/coded.h"
#include "src/compute/result.h"
#include "src/compute/setup.h"

/* It must not move once it is open. */
typedef struct {
    Setup setup;
    Medium *medium;
    Receiver *receiver;

    Coding coding; /* after rig_add_codes */
    const Code **codes;
    Code **own_codes; /* the distinct ones that it made, null elsewhere */
    uint32_t *interleavers;
} Rig;

/* Designs the stages of `count` layers from `first` on. Close it whether this succeeds or not. */
Status rig_open(Rig *rig, const Result *result, size_t first, size_t count, const Cancel *cancel);

/* Layers of one rate share a code. Each has its own interleaver. */
Status rig_add_codes(Rig *rig, const Result *result, const Cancel *cancel);

void rig_close(Rig *rig);

#endif
