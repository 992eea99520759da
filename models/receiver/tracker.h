/* The equaliser for flat fading, where what a stage must work out is the gain and not the ISI. The
 * decided layers are its training. */
#ifndef ISILAB_MODELS_RECEIVER_TRACKER_H
#define ISILAB_MODELS_RECEIVER_TRACKER_H

#include "models/receiver/receiver.h"
#include "models/receiver/tracker_kernels.h"

/* Its LLRs are 0 at a pilot, which so carries nothing, and in the guards. */
extern const Equaliser TRACKER;

/* Of the latest stage. */
Planes tracker_belief(const void *workspace);

#endif
