/* Runs a rival on samples, over all threads. As in simulate.h, they change nothing. */
#ifndef ISILAB_SRC_SIMULATION_RIVALS_H
#define ISILAB_SRC_SIMULATION_RIVALS_H

#include "models/rivals/rival.h"
#include "models/signal/tally.h"
#include "src/settings/settings.h"
#include "src/simulation/progress.h"

/* NaN where the settings ask for no symbols. */
typedef struct {
    Estimate rate;
    double ser;
    double peak_ratio;
} RivalMeasure;

Status rival_measure(const Modem *modem, const Settings *settings, const Progress *progress,
                     RivalMeasure *measure);

#endif
