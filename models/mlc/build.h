/* Builds a link from a plain description. The kinds of its parts are chosen here, and nowhere
 * else. */
#ifndef ISILAB_MODELS_MLC_BUILD_H
#define ISILAB_MODELS_MLC_BUILD_H

#include "models/channel/channel.h"
#include "models/ldpc/layer_code.h"
#include "models/mlc/link.h"
#include "models/rates/allocation.h"

/* ---- The transmit filter ---- */

/* Designs the transmit filter that gives the signal the water-filling spectrum. */

/* The filter has unit energy, so the transmit power stays 1, and its centre is its middle tap.
 * *shaped is filter and channel together, with the noise scaled as its taps are. The caller
 * destroys both, whether this succeeds or not. */
Status shaping_design(const Channel *channel, Taps **filter, Channel **shaped);

/* ---- The link ---- */

#define DELAY_AUTO SIZE_MAX

/* The arrays are borrowed. */
typedef struct {
    const double *taps, *imaginary_taps; /* of any scale; the second is null for real taps */
    size_t tap_count;
    double snr_db;
    NoiseSources noise; /* with fixed taps only */
    bool is_complex;
    bool waterfilling;
    bool has_soft_feedback;

    Allocation allocation;
    size_t layers;
    const double *weights; /* for ALLOCATION_CUSTOM: one positive number a layer */

    size_t filter_length;
    size_t delay; /* the tap that the filters are centred on, or DELAY_AUTO for the centroid */

    /* With soft feedback, the codes that ALLOCATION_OPTIMAL is for. Their `fer` is the whole
     * frame's. */
    CodeConfig code;

    FadingKind fading;
    Training training;
    size_t coherence, pilots; /* under fading, so many pilots in each coherence time */

    /* Under fading, the paths of which the taps are the root mean squares. If it has none, each tap
     * fades on its own. */
    DelayProfile profile;

    const Cache *cache; /* may be null; it must outlive the link */
} LinkConfig;

/* Call link_finish whether this succeeds or not. */
Status link_build(const LinkConfig *config, const StopFlag *stop, Link *link);

/* The link's channel alone, which the caller destroys. */
Status link_build_channel(const LinkConfig *config, Channel **channel);

bool link_has_exact_rates(FadingKind fading);

#endif
