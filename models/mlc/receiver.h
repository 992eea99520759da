/* The paper's multistage receiver, and the two parts that it is put together from: an equaliser,
 * which turns samples into a layer's LLRs, and a decider, which turns those into a decision. */
#ifndef ISILAB_MODELS_MLC_RECEIVER_H
#define ISILAB_MODELS_MLC_RECEIVER_H

#include "models/dsp/status.h"
#include "models/dsp/units.h"

#include <stddef.h>
#include <stdint.h>

/* A decision on all the sent bits of one layer. */
typedef struct {
    const uint32_t *bits;   /* packed, lowest bit first; null if undecided or not needed */
    const float *extrinsic; /* the decoder's extrinsic LLRs, or null with a single pass */
} Decision;

/* What an equaliser does, on a workspace of its own kind. */
typedef struct {
    void (*start)(void *workspace); /* on the samples that have just been received */
    Status (*equalise)(void *workspace, size_t layer);
    Llrs (*llrs)(void *workspace, size_t layer);
    void (*cancel)(void *workspace, size_t layer, Decision decision);

    /* Takes in the soft decisions of a whole pass. Null for an equaliser that makes one pass only.
     */
    void (*next_pass)(void *workspace);
} Equaliser;

/* A fresh pass drops all soft decisions, and keeps only the layers that are known. */
typedef enum { NO_PASS, FURTHER_PASS, FRESH_PASS } NextPass;

/* Each kind of decider has one of these as its first member. */
typedef struct Decider Decider;
struct Decider {
    /* A layer's bits if there is nothing to decide, or else null. */
    const uint32_t *(*known)(Decider *self, size_t layer);
    Decision (*decide)(Decider *self, size_t layer, Llrs llrs);
    NextPass (*wanted_pass)(Decider *self); /* null if it makes one pass only */
    size_t stages;                          /* that it wants run */
};

Status receive(const Equaliser *equaliser, void *workspace, Decider *decider, const StopFlag *stop);

#endif
