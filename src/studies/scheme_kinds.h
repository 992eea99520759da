/* The families of schemes that the table in schemes.c refers to, and what they share. */
#ifndef ISILAB_SRC_STUDIES_SCHEME_KINDS_H
#define ISILAB_SRC_STUDIES_SCHEME_KINDS_H

#include "src/studies/schemes.h"

extern const SchemeKind LAYERS_KIND, SOFT_LAYERS_KIND, ONE_LAYER_KIND, TRELLIS_KIND, BASELINE_KIND;

/* The point's settings with these layers. The caller releases them. */
Settings *snr_point_settings(const SnrPoint *point, Allocation allocation, uint64_t layers);

/* Runs the layers at these settings. */
Status scheme_run_link(const char *name, const Settings *settings, const SnrPoint *point,
                       Outcome *outcome);

/* The factor by which filters and taps grow on a channel of this many taps. */
double snr_point_growth(const SnrPoint *point, double taps);

/* A receiver with a filter of one length. */
typedef struct {
    double rate, operations;
    double length; /* which the design may have cut */
    SignificantTaps taps;
} FilterTrial;

typedef Status (*FilterTrialFunction)(const void *context, size_t length, FilterTrial *trial);

/* Finds the shortest filter that has the rate of this length, and writes its cost to the outcome.
 */
Status scheme_shorten_filter(FilterTrialFunction run_trial, const void *context, size_t length,
                             const char *name, Outcome *outcome);

#endif
