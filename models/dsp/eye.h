/* An eye diagram: how often a waveform of raised-cosine pulses passes each place, over two symbols
 * with a sampling instant in the middle. */
#ifndef ISILAB_MODELS_DSP_EYE_H
#define ISILAB_MODELS_DSP_EYE_H

#include <stddef.h>

enum { EYE_PHASES = 48, EYE_COLUMNS = 2 * EYE_PHASES + 1, EYE_ROWS = 81 };

/* Set `reach` and zero the rest. */
typedef struct {
    double reach; /* the amplitudes run from minus this to this */
    float counts[EYE_ROWS][EYE_COLUMNS];
} Eye;

/* Adds the real parts of a block of `length` complex samples, times `scale`. */
void eye_add(Eye *eye, const float *samples, size_t length, float scale);

#endif
