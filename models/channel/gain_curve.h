/* The LMMSE filter's gain q as a function of the undecoded power S (see lmmse.h). It is
 * interpolated over 0 <= S <= 1, to about ten digits, from a few dozen evaluations. */
#ifndef ISILAB_MODELS_CHANNEL_GAIN_CURVE_H
#define ISILAB_MODELS_CHANNEL_GAIN_CURVE_H

#include "models/channel/taps.h"

typedef struct GainCurve GainCurve;

typedef Status (*GainSampler)(void *context, double undecoded_power, double *gain);

/* `sample` computes the gain of any LMMSE filter for these taps and this noise. The caller destroys
 * *curve, which refers to nothing else. */
Status gain_curve_fit(const Taps *taps, double noise_variance, GainSampler sample, void *context,
                      GainCurve **curve);

void gain_curve_destroy(GainCurve *curve);

/* S is clamped to [0, 1]. The result is positive, if absurdly small for a filter that misses the
 * symbol altogether. */
double gain_curve_at(const GainCurve *curve, double undecoded_power);

#endif
