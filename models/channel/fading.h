/* What a receiver and an allocation know of fading. */
#ifndef ISILAB_MODELS_CHANNEL_FADING_H
#define ISILAB_MODELS_CHANNEL_FADING_H

#include "models/channel/channel.h"

/* In bits per complex use, for a receiver that knows g. */
double fading_capacity(double noise_variance);

/* Of g between one symbol and the next, inside a fade. */
float fading_correlation(const Channel *channel);

#endif
