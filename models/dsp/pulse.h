/* The raised-cosine pulse, which gives the waveform between symbols, and the eye diagram of it. */
#ifndef ISILAB_MODELS_DSP_PULSE_H
#define ISILAB_MODELS_DSP_PULSE_H

#include <math.h>
#include <stddef.h>

/* The pulse at t symbols from its peak. It is exactly 0 at the other symbols. */
static inline double raised_cosine(double t, double roll_off) {
    const double edge = 1.0 - 4.0 * roll_off * roll_off * t * t;
    if (fabs(t - round(t)) < 1e-6)
        return round(t) == 0.0 ? 1.0 : 0.0;
    return sin(M_PI * t) / (M_PI * t) *
           (fabs(edge) < 1e-9 ? M_PI / 4.0 : cos(M_PI * roll_off * t) / edge);
}

enum { EYE_PHASES = 48, EYE_COLUMNS = 2 * EYE_PHASES + 1, EYE_ROWS = 81 };

/* A histogram of the waveform over two symbols, with a sampling instant in the middle. Set `reach`
 * and zero the rest. */
typedef struct {
    double reach; /* the amplitudes run from minus this to this */
    float counts[EYE_ROWS][EYE_COLUMNS];
} Eye;

/* Adds the real parts of a block of `length` complex samples, times `scale`. */
void eye_add(Eye *eye, const float *samples, size_t length, float scale);

#endif
