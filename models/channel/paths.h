/* The paths of a radio channel, and the symbol-spaced taps that they make. A path reaches the taps
 * through a raised-cosine pulse of roll-off 0.25, so one that arrives between two symbols spreads
 * over many taps, which then fade together. */
#ifndef ISILAB_MODELS_CHANNEL_PATHS_H
#define ISILAB_MODELS_CHANNEL_PATHS_H

#include "models/channel/samples.h"
#include "models/channel/taps.h"

#include <stdbool.h>

enum { PULSE_REACH = 8, PULSE_TAPS = 2 * PULSE_REACH + 1 };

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

/* What fades independently, scaled to unit mean power in all. Immutable once created. */
typedef struct {
    size_t count, taps;
    size_t width;            /* the taps that each path reaches */
    size_t *starts;          /* the first of them */
    double *weights;         /* `width` for each path: its root mean square at those taps */
    double lags[PULSE_TAPS]; /* the mean autocorrelation of a fade's taps */
} FadingPaths;

/* With an empty profile each tap is a path. Otherwise the taps are those of paths_to_rms_taps. Null
 * if memory is short. The caller frees it. */
FadingPaths *fading_paths_create(const Taps *taps, const DelayProfile *profile);

/* The mean of |H|^2 at a frequency in cycles per symbol. It is 1 throughout, unless paths arrive
 * between symbols: their pulses then lose some of the band's edges. */
double fading_paths_mean_gain(const FadingPaths *paths, double frequency);

/* |H|^2 at `count` frequencies, in one fade that is drawn from the seed. */
Status fading_paths_example(const FadingPaths *paths, uint64_t seed, size_t count,
                            const double *frequencies, double *gains);

#endif
