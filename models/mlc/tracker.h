/* The equaliser for flat fading, where what a stage must work out is the gain and not the ISI. The
 * decided layers are its training. */
#ifndef ISILAB_MODELS_MLC_TRACKER_H
#define ISILAB_MODELS_MLC_TRACKER_H

#include "models/mlc/tracker_kernels.h"
#include "models/mlc/transmission.h"

/* Its LLRs are 0 at a pilot, which so carries nothing, and in the guards. */
extern const LayerEqualiser TRACKER;

/* Of the latest stage. */
Planes tracker_belief(const void *workspace);

#endif
