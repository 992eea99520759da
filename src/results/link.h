/* From settings to the link. The kinds of its parts are chosen here, and nowhere else. */
#ifndef ISILAB_SRC_RESULTS_LINK_H
#define ISILAB_SRC_RESULTS_LINK_H

#include "models/link/link.h"
#include "src/settings/settings.h"

/* *link is a shared object (see shared_new), and null on failure. */
Status link_build(const Settings *settings, const Cancel *cancel, const Link **built);

/* Its channel alone, which the caller destroys. */
Status link_channel(const Settings *settings, Channel **created);

bool link_has_exact_rates(const Settings *settings);

#endif
