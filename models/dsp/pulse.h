/* The raised-cosine pulse, which gives the waveform between symbols, and the eye diagram of it. */
#ifndef ISILAB_MODELS_DSP_PULSE_H
#define ISILAB_MODELS_DSP_PULSE_H

#include <math.h>
#include <stdbool.h>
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

enum { EYE_TRACES = 256, TRACE_POINTS = EYE_PHASES + 1 };

/* The waveform over two symbols, with a decision instant in the middle: a histogram of all of it,
 * and some single traces. Set `reach` and zero the rest. */
typedef struct {
    double reach; /* the histogram's amplitudes run from minus this to this */
    float counts[EYE_ROWS][EYE_COLUMNS];
    /* Trace 0 passes closest above zero at the decision instant, and trace 1 closest below. The
     * others are the first that were seen. */
    float traces[EYE_TRACES][TRACE_POINTS];
    size_t trace_count;
} Eye;

/* The edges of the band round zero that no trace enters at the decision instant. */
static inline double eye_upper_edge(const Eye *eye) {
    return (double)eye->traces[0][TRACE_POINTS / 2];
}

static inline double eye_lower_edge(const Eye *eye) {
    return (double)eye->traces[1][TRACE_POINTS / 2];
}

/* Whether that band is a true opening in a signal of 2^bits levels, `unit` and its odd multiples,
 * that has passed through these real taps. It is not if echoes can carry a symbol right across the
 * band, or if the band is so thin that noise left it empty by chance. */
bool eye_is_open(const Eye *eye, const double *taps, size_t count, unsigned bits, double unit);

/* Adds the real parts of a block of `length` complex samples, times `scale`. */
void eye_add(Eye *eye, const float *samples, size_t length, float scale);

#endif
