/* Many transmissions, measured side by side. */
#ifndef ISILAB_SRC_SIMULATION_METERS_H
#define ISILAB_SRC_SIMULATION_METERS_H

#include "models/transmission/transmission.h"
#include "src/settings/settings.h"

/* It must not move once it is open. */
typedef struct {
    Receiver receiver;
    Span span;
    size_t floats; /* to measure */
    const Settings *settings;
    const Cancel *cancel;
    Transmission *transmissions[MAX_THREADS]; /* made by the thread that uses them */
    uint64_t first;
    double *information; /* of the latest run: a Meter's for each transmission */
} Meters;

/* Close them whether this succeeds or not. */
Status meters_open(Meters *meters, const Link *link, Span span, const Settings *settings,
                   const Cancel *cancel);
void meters_close(Meters *meters);

/* Measures `count` transmissions, numbered from `first`. */
Status meters_run(Meters *meters, uint64_t first, size_t count);

#endif
