/* Runs the trellis receiver on samples, over all threads. */
#ifndef ISILAB_SRC_SIMULATION_TRELLISES_H
#define ISILAB_SRC_SIMULATION_TRELLISES_H

#include "models/channel/channel.h"
#include "models/signal/tally.h"
#include "src/settings/settings.h"
#include "src/simulation/progress.h"

/* NaN where the settings ask for no symbols. */
typedef struct {
    Estimate joint;    /* what a decoder that works together with the trellis could reach */
    Estimate one_pass; /* what one that follows a single pass could */
    double ser;        /* of that pass */
} TrellisMeasure;

Status trellis_measure(const Channel *channel, unsigned bits, const Settings *settings,
                       const Progress *progress, TrellisMeasure *measure);

#endif
