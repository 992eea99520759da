/* Theorem 2: the share of capacity against the number of layers, for each allocation. */
#ifndef ISILAB_SRC_STUDIES_LAYERING_H
#define ISILAB_SRC_STUDIES_LAYERING_H

#include "models/rates/allocation.h"
#include "src/studies/inspect.h"

enum { LAYERING_POINTS = 20 };

/* A snapshot, and a shared object. Shares are in percent, and NaN until they are known. They are
 * exact, or under fading from a short simulation. */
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

/* The most layers that it goes to. */
uint64_t layering_reach(const Settings *settings);

/* Whether it is done, and holds for these settings too. It may be null. */
bool layering_suits(const Layering *layering, const Settings *settings);

bool layering_has(const Layering *layering, Allocation allocation);

Status inspect_layering(Job *job, const void *inspection);

#endif
