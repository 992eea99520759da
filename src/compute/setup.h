/* From settings to the models' objects. */
#ifndef ISILAB_SRC_COMPUTE_SETUP_H
#define ISILAB_SRC_COMPUTE_SETUP_H

#include "models/channel/spectrum.h"
#include "src/settings/settings.h"

typedef struct {
    Channel *channel;
    Link link;
    Spectrum *spectrum; /* only if it was asked for */
} Setup;

/* Close it whether this succeeds or not. */
Status setup_open(const Settings *settings, Setup *setup);
Status setup_open_with_spectrum(const Settings *settings, Setup *setup);
void setup_close(Setup *setup);

#endif
