#include "models/dsp/pulse.h"

#include <string.h>

enum { HALF_SPAN = 5 };

static const double ROLL_OFF = 0.5;

/* Each pattern of this many bits is all but sure to occur in the symbols of an eye diagram. */
enum { PATTERN_BITS = 10 };

bool eye_is_open(const Eye *eye, const double *taps, size_t count, unsigned bits, double unit) {
    double largest[PATTERN_BITS + 1] = {0.0};
    for (size_t i = 0; i < count; i++) {
        double size = fabs(taps[i]);
        for (size_t k = 0; k <= PATTERN_BITS; k++) {
            const double smaller = fmin(size, largest[k]);
            largest[k] = fmax(size, largest[k]);
            size = smaller;
        }
    }
    double echoes = 0.0;
    for (size_t k = 1; k <= PATTERN_BITS / bits; k++)
        echoes += (double)((1U << bits) - 1) * largest[k];
    return echoes < largest[0] &&
           eye_upper_edge(eye) - eye_lower_edge(eye) > 0.1 * unit * largest[0];
}

/* `earlier` and `later` are the symbol periods on either side of a decision instant, and `end` is
 * the sample that follows. */
static void keep_trace(Eye *eye, const float *earlier, const float *later, float end, float scale) {
    float trace[TRACE_POINTS];
    for (size_t i = 0; i < EYE_PHASES / 2; i++) {
        trace[i] = scale * earlier[2 * i];
        trace[EYE_PHASES / 2 + i] = scale * later[2 * i];
    }
    trace[EYE_PHASES] = end;
    const float sample = trace[TRACE_POINTS / 2];
    float *closest = eye->traces[sample > 0.0F ? 0 : 1];
    if (closest[TRACE_POINTS / 2] == 0.0F || fabsf(sample) < fabsf(closest[TRACE_POINTS / 2]))
        memcpy(closest, trace, sizeof trace);
    eye->trace_count = eye->trace_count < 2 ? 2 : eye->trace_count;
    if (eye->trace_count < EYE_TRACES)
        memcpy(eye->traces[eye->trace_count++], trace, sizeof trace);
}

void eye_add(Eye *eye, const float *samples, size_t length, float scale) {
    float pulses[2 * HALF_SPAN][EYE_PHASES];
    const float to_rows = scale * (float)((EYE_ROWS - 1) / 2.0 / eye->reach);
    for (size_t i = 0; i < 2 * HALF_SPAN * EYE_PHASES; i++) {
        const size_t symbol = i / EYE_PHASES;
        pulses[symbol][i % EYE_PHASES] =
            to_rows *
            (float)raised_cosine(
                (double)(i % EYE_PHASES) / EYE_PHASES + HALF_SPAN - 1.0 - (double)symbol, ROLL_OFF);
    }
    float earlier[EYE_PHASES] = {0.0F};
    for (size_t k = 0; k + 2 * HALF_SPAN <= length; k++) {
        float heights[EYE_PHASES] = {0.0F};
        for (size_t i = 0; i < 2 * HALF_SPAN; i++)
            for (size_t phase = 0; phase < EYE_PHASES; phase++)
                heights[phase] += samples[2 * (k + i)] * pulses[i][phase];
        if (k > 0)
            keep_trace(eye, earlier, heights, scale * samples[2 * (k + HALF_SPAN)],
                       scale / to_rows);
        memcpy(earlier, heights, sizeof earlier);
        for (size_t phase = 0; phase < EYE_PHASES; phase++) {
            const float row = heights[phase] + EYE_ROWS / 2.0F;
            for (size_t column = phase; row >= 0.0F && row < EYE_ROWS && column < EYE_COLUMNS;
                 column += EYE_PHASES)
                eye->counts[(size_t)row][column]++;
        }
    }
}
