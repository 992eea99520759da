/* From settings to the models' objects. */
#ifndef ISILAB_SRC_COMPUTE_SETUP_H
#define ISILAB_SRC_COMPUTE_SETUP_H

#include "models/channel/shaping.h"
#include "src/settings/settings.h"

typedef struct {
    Channel *channel;   /* the taps */
    Spectrum *spectrum; /* theirs, if it was asked for or shaping needed it */
    double noise_variance;

    Shaping shaping; /* zeroed without it */
    Spectrum *shaped_spectrum;

    /* What the receiver sees: with shaping, filter and channel together, scaled with the noise to
     * unit energy. */
    Link link;
    const Spectrum *link_spectrum; /* if it was asked for */
} Setup;

/* Close it whether these succeed or not. */
Status setup_open(const Settings *settings, Setup *setup);
Status setup_open_with_spectrum(const Settings *settings, Setup *setup);
void setup_close(Setup *setup);

/* Real ones in a channel use. */
double setup_dimensions(const Settings *settings);

/* In bits per channel use, at any noise. Both need the spectrum. The second is NaN under fading. */
double setup_capacity(const Settings *settings, const Setup *setup, double noise_variance);
double setup_waterfilling(const Settings *settings, const Setup *setup, double noise_variance);

#endif
