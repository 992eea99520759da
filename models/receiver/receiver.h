/* The paper's multistage receiver, and the two parts that it is put together from. */
#ifndef ISILAB_MODELS_RECEIVER_RECEIVER_H
#define ISILAB_MODELS_RECEIVER_RECEIVER_H

#include "models/channel/passage.h"
#include "models/link/link.h"

/* A layer's LLRs are these values times the scale, positive for a 1. */
typedef struct {
    const float *values;
    float scale;
} Llrs;

/* A kind of equaliser. Its design is immutable and serves all threads; a workspace serves one. Each
 * is one allocation, which the caller frees. */
struct Equaliser {
    /* For `count` layers from `first` on; only those can be equalised. Null if it needs none. */
    Status (*design)(const Link *link, size_t first, size_t count, const Cancel *cancel,
                     void **design);
    /* Null if memory is short. The workspace borrows all three. */
    void *(*create)(const Link *link, const void *design, const Passage *passage);

    void (*listen)(void *workspace); /* starts on what the passage has received */
    void (*equalise)(void *workspace, size_t layer);
    Llrs (*app)(void *workspace, size_t layer);
    void (*cancel)(void *workspace, size_t layer, const uint32_t *bits);
};

/* From LLRs to the bits that are cancelled. Each kind has one of these as its first member. */
typedef struct Decider Decider;
struct Decider {
    /* A layer's bits if there is nothing to decide, or else null. */
    const uint32_t *(*known)(Decider *self, size_t layer);
    const uint32_t *(*decide)(Decider *self, size_t layer, Llrs llrs);
    size_t stages; /* that it wants run */
};

Status receive(const Equaliser *equaliser, void *workspace, Decider *decider, const Cancel *cancel);

#endif
