#include "models/dsp/pulse.h"

enum { HALF_SPAN = 5 };

static const double ROLL_OFF = 0.5;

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
    for (size_t k = 0; k + 2 * HALF_SPAN <= length; k++) {
        float heights[EYE_PHASES] = {0.0F};
        for (size_t i = 0; i < 2 * HALF_SPAN; i++)
            for (size_t phase = 0; phase < EYE_PHASES; phase++)
                heights[phase] += samples[2 * (k + i)] * pulses[i][phase];
        for (size_t phase = 0; phase < EYE_PHASES; phase++) {
            const float row = heights[phase] + EYE_ROWS / 2.0F;
            for (size_t column = phase; row >= 0.0F && row < EYE_ROWS && column < EYE_COLUMNS;
                 column += EYE_PHASES)
                eye->counts[(size_t)row][column]++;
        }
    }
}
