/* From a network's parameters, as an analyser measures them, to symbol-spaced taps. */
#ifndef ISILAB_MODELS_MEASURED_NETWORK_H
#define ISILAB_MODELS_MEASURED_NETWORK_H

#include "models/measured/samples.h"

#include <complex.h>

enum { MAX_PORTS = 32 };

/* Turns one matrix of Z, Y, H or G parameters, row by row, into S-parameters in place. A port is
 * driven by current, as all are for Z, or by voltage, as all are for Y. `ohms` has what each port's
 * values are still to be normalised by. STATUS_NUMERIC if there are none. */
Status network_to_scattering(double complex *matrix, size_t ports, const bool *by_current,
                             const double *ohms);

/* A through response at rising frequencies in hertz. */
typedef struct {
    size_t count;
    const double *frequencies;
    const double complex *values;
} Through;

/* |H| there; 0 above the last frequency. */
double through_magnitude(const Through *through, double frequency);

/* The response to a pulse one symbol long, once a symbol in the phase of its peak, without the ends
 * that hold no noticeable energy. A perfect wire gives the single tap 1. The caller frees them. */
Status through_taps(const Through *through, double symbol_rate, size_t most_taps, Samples *taps);

#endif
