/* The paper's multistage receiver, run on samples. Each stage cancels the layers before it, applies
 * its own LMMSE filter and turns the output into LLRs. */
#ifndef ISILAB_MODELS_RECEIVER_RECEIVER_H
#define ISILAB_MODELS_RECEIVER_RECEIVER_H

#include "models/receiver/frame.h"

typedef struct Receiver Receiver;

/* Designs the stages of `count` layers from `first` on; only those can be equalised. The medium
 * must outlive *receiver, which the caller destroys. Any number of threads may then use it. */
Status receiver_create(const Medium *medium, size_t first, size_t count, const Cancel *cancel,
                       Receiver **receiver);
void receiver_destroy(Receiver *receiver);

/* Subtracts from the residual what the channel made of this layer's bits. Under fading it notes
 * them, for each later stage to subtract with its own estimate of the gain. */
void receiver_cancel(Frame *frame, size_t layer, const uint32_t *bits);

/* Filters the residual into frame->output, scaled so that the wanted symbol is +-sqrt(SINR) and
 * the rest has variance 1. Under fading it estimates the gain instead, and the output is the LLRs.
 */
void receiver_equalise(const Receiver *receiver, Frame *frame, size_t layer);

/* What turns that output into LLRs. */
float receiver_llr_scale(const Receiver *receiver, size_t layer);

/* Runs every stage, all of which must be designed, on a transmitted frame. As in the paper's rate
 * analysis, earlier layers count as correctly decoded, so it cancels the bits that were sent. Block
 * b's estimate of layer m's rate goes to rates[b * layers + m]. */
Status receiver_run(const Receiver *receiver, Frame *frame, const Cancel *cancel, double *rates);

#endif
