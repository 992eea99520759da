/* The paths of a radio channel, and the symbol-spaced taps that they make. A path reaches the taps
 * through a raised-cosine pulse of roll-off 0.25, so one that arrives between two symbols spreads
 * over many taps, which then fade together. */
#ifndef ISILAB_MODELS_CHANNEL_PATHS_H
#define ISILAB_MODELS_CHANNEL_PATHS_H

#include "models/channel/samples.h"
#include "models/channel/taps.h"

#include <stdbool.h>

/* Paths whose `times` are their delays, which need not rise. */
typedef struct {
    Samples paths;
    bool are_powers; /* the values are mean powers, and otherwise gains */
    double period;   /* of a symbol, in the unit of the delays */
} DelayProfile;

/* The paths have their gains, or the roots of their powers times complex Gaussians drawn from
 * `draw` unless that is 0. If there would be more than `most` taps, only taps->count may be set. */
Status paths_to_taps(const DelayProfile *profile, uint64_t draw, size_t most, Samples *taps);

/* The same for the root mean square of each tap, when every path fades on its own. */
Status paths_to_rms_taps(const DelayProfile *profile, size_t most, Samples *taps);

enum { MEAN_GAINS = 64 };

/* What fades independently, scaled to unit mean power in all. Immutable once created. */
typedef struct {
    size_t count;
    size_t width;    /* the taps that each path reaches */
    size_t *starts;  /* the first of them */
    double *weights; /* `width` for each path: its root mean square at those taps */

    /* The mean of |H|^2 at frequencies spread evenly over half the band. The other half mirrors
     * it. It is 1 throughout unless paths arrive between symbols. */
    double mean_gains[MEAN_GAINS];
} FadingPaths;

/* With a null profile each tap is a path. Otherwise the taps are those of paths_to_rms_taps. Null
 * if memory is short. The caller frees it. */
FadingPaths *fading_paths_create(const Taps *taps, const DelayProfile *profile);

#endif
