/* The transmit filter that pours the power into the channel's good frequencies. */
#ifndef ISILAB_MODELS_CHANNEL_SHAPING_H
#define ISILAB_MODELS_CHANNEL_SHAPING_H

#include "models/channel/spectrum.h"

/* The caller frees it with shaping_free. */
typedef struct {
    Channel
        *filter; /* of unit energy, so the transmit power stays 1; its centre is its middle tap */
    Channel *combined; /* filter and channel together, again scaled to unit energy */
    double gain;       /* the energy that they had before that */
    double level;      /* of the water */
} Shaping;

/* Free it whether this succeeds or not. */
Status shaping_design(const Channel *channel, const Spectrum *spectrum, double noise_variance,
                      Shaping *shaping);
void shaping_free(Shaping *shaping);

#endif
