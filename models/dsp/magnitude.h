/* The squared magnitude of a complex number. */
#ifndef ISILAB_MODELS_DSP_MAGNITUDE_H
#define ISILAB_MODELS_DSP_MAGNITUDE_H

#include <complex.h>

static inline double squared_magnitude(double complex value) {
    return creal(value) * creal(value) + cimag(value) * cimag(value);
}

#endif
