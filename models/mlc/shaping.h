/* Designs the transmit filter that gives the signal the water-filling spectrum. */
#ifndef ISILAB_MODELS_MLC_SHAPING_H
#define ISILAB_MODELS_MLC_SHAPING_H

#include "models/channel/channel.h"

/* The filter has unit energy, so the transmit power stays 1, and its centre is its middle tap.
 * *shaped is filter and channel together, with the noise scaled as its taps are. The caller
 * destroys both, whether this succeeds or not. */
Status shaping_design(const Channel *channel, Taps **filter, Channel **shaped);

#endif
