/* The peak-to-average power of a signal: the power that one sample in 10000 exceeds, over the mean.
 */
#ifndef ISILAB_MODELS_TRANSMITTER_PEAKS_H
#define ISILAB_MODELS_TRANSMITTER_PEAKS_H

#include "models/link/link.h"

enum { PEAK_SAMPLES = 200000 };

/* Starts zeroed but for `is_complex`. A real signal's two parts are separate samples. */
typedef struct {
    bool is_complex;
    size_t count;
    double energy;
    float largest[PEAK_SAMPLES / 10000]; /* falling */
} Peaks;

/* Takes no more than PEAK_SAMPLES in all. False once it has them. */
bool peaks_add(Peaks *peaks, const float *signal, size_t floats);
double peaks_ratio(const Peaks *peaks);

/* Of what the link sends, after any shaping filter. */
Status peaks_of_link(const Link *link, uint64_t seed, double *ratio);

#endif
