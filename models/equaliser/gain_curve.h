/* q(S) for 0 <= S <= 1, interpolated to about ten digits from a few dozen evaluations. */
#ifndef ISILAB_MODELS_EQUALISER_GAIN_CURVE_H
#define ISILAB_MODELS_EQUALISER_GAIN_CURVE_H

#include "models/channel/spectrum.h"

typedef struct GainCurve GainCurve;

/* For the link's own filter. The caller destroys *curve, which refers to nothing else. */
Status gain_curve_create(const Link *link, const Cancel *cancel, GainCurve **curve);

/* For an endless filter on the link's channel, whose spectrum is given. */
Status gain_curve_create_endless(const Link *link, const Spectrum *spectrum, const Cancel *cancel,
                                 GainCurve **curve);
void gain_curve_destroy(GainCurve *curve);

/* S is clamped to [0, 1]. The result is positive, if absurdly small for a filter that misses the
 * symbol altogether. */
double gain_curve_at(const GainCurve *curve, double undecoded_power);

#endif
