/* The pulse that symbols are taken to ride on, where time is not whole symbols. */
#ifndef ISILAB_MODELS_DSP_PULSE_H
#define ISILAB_MODELS_DSP_PULSE_H

#include <math.h>

/* At t symbols from its peak. It is exactly 0 at the other symbols. */
static inline double raised_cosine(double t, double roll_off) {
    const double edge = 1.0 - 4.0 * roll_off * roll_off * t * t;
    if (fabs(t - round(t)) < 1e-6)
        return round(t) == 0.0 ? 1.0 : 0.0;
    return sin(M_PI * t) / (M_PI * t) *
           (fabs(edge) < 1e-9 ? M_PI / 4.0 : cos(M_PI * roll_off * t) / edge);
}

#endif
