/* From settings to the models' objects. */
#ifndef ISILAB_SRC_COMPUTE_SETUP_H
#define ISILAB_SRC_COMPUTE_SETUP_H

#include "models/channel/channel.h"
#include "src/settings/settings.h"

typedef struct {
    Channel *channel;
    Link link;
} Setup;

/* Close it whether this succeeds or not. */
Status setup_open(const Settings *settings, Setup *setup);
void setup_close(Setup *setup);

#endif
