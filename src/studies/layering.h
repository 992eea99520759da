/* A background job that computes the share of capacity against the number of layers, for each power
 * allocation. It illustrates the paper's Theorem 2. */
#ifndef ISILAB_SRC_STUDIES_LAYERING_H
#define ISILAB_SRC_STUDIES_LAYERING_H

#include "models/rates/allocation.h"
#include "src/studies/inspect.h"

enum { LAYERING_POINTS = 20 };

/* The job's snapshot, a shared object. Shares are in percent, and NaN until they are known. They
 * are exact, or under fading from a short simulation. */
typedef struct {
    const Settings *settings;
    size_t count;
    double layers[LAYERING_POINTS];
    double shares[ALLOCATION_COUNT][LAYERING_POINTS];

    /* With a code, for the allocation `coded`: the normal approximation, and what a planned code is
     * designed to deliver. */
    Allocation coded;
    double limit[LAYERING_POINTS], planned[LAYERING_POINTS];
    bool is_done;
} Layering;

/* The largest number of layers on the curve. */
uint64_t layering_reach(const Settings *settings);

/* Whether the curve, which may be null, is complete and holds for these settings too. */
bool layering_suits(const Layering *layering, const Settings *settings);

/* Whether there is a curve for this allocation. */
bool layering_has(const Layering *layering, Allocation allocation);

/* The job. Its input is an Inspection. */
Status inspect_layering(Job *job, const void *inspection);

#endif
