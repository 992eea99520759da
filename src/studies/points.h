/* Results at many settings: all are analysed first, and then the simulations land one by one. */
#ifndef ISILAB_SRC_STUDIES_POINTS_H
#define ISILAB_SRC_STUDIES_POINTS_H

#include "src/studies/study.h"

typedef struct {
    const Settings *settings;
    bool is_simulated;
    const Result *result; /* null until it is analysed; never changed, only replaced */
} Point;

typedef struct Points Points;

/* Set the first three members and zero the rest. */
struct Points {
    Job *job;
    Study *(*describe)(
        const Points *points); /* makes a snapshot, once the first point is analysed */
    const void *context;

    Point *points;
    size_t count;
    Label progress;

    size_t first;    /* of the batch being analysed, or the point being simulated */
    Result *running; /* that point's working copy */
};

/* Takes over the reference. */
void points_add(Points *points, const Settings *settings, bool is_simulated);

/* Publishes as it goes, but leaves the last snapshot to the caller. */
Status points_run(Points *points);

void points_publish(Points *points);

/* Publishes the last snapshot if `status` is good, frees the points and returns `status`. */
Status points_finish(Points *points, Status status);

#endif
