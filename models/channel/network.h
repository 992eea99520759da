/* From a network's parameters, as an analyser measures them, to symbol-spaced taps. */
#ifndef ISILAB_MODELS_CHANNEL_NETWORK_H
#define ISILAB_MODELS_CHANNEL_NETWORK_H

#include "models/channel/samples.h"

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

/* How well the points of a sweep describe the band up to half the symbol rate. */
typedef struct {
    double widest_step;    /* in hertz, within that band */
    double phase_step;     /* radians by which the phase falls between the first points */
    double dc_phase_error; /* radians by which the phase misses a multiple of pi at DC */
    double roughness;      /* the relative RMS error of predicting a point from its neighbours */
    double peak;           /* the largest magnitude of the whole sweep */
} SweepQuality;

Status through_quality(const Through *through, double symbol_rate, SweepQuality *quality);

/* The response to a pulse one symbol long, once a symbol in the phase of its peak, without the ends
 * that hold no noticeable energy. A perfect wire gives the single tap 1. The caller frees them. */
Status through_taps(const Through *through, double symbol_rate, size_t most_taps, Samples *taps);

#endif
