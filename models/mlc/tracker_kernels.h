/* The tracker's inner loops. Signals are complex, with power 1 in each part. */
#ifndef ISILAB_MODELS_RECEIVER_TRACKER_KERNELS_H
#define ISILAB_MODELS_RECEIVER_TRACKER_KERNELS_H

#include <stddef.h>

/* Three numbers for each symbol. As a belief about the gain they are its mean and variance. As
 * evidence they are conj(d) y / N and |d|^2 / N, for a known part d in a disturbance of variance N.
 */
typedef struct {
    float *real, *imaginary, *size;
} Planes;

typedef struct {
    size_t length; /* symbols */
    const float *received;
    float *known;   /* the layers decided so far */
    float *is_data; /* 1, or 0 for a pilot */
    float *counts;  /* 1 where it carries data */
    Planes belief;  /* of the latest stage; a symbol's own sample has no part in its belief */
    Planes evidence;
    float noise;
} Tracking;

typedef struct {
    /* With `trust` 0 only the pilots give evidence. `undecoded` is the power not yet known. */
    void (*gather)(const Tracking *tracking, float trust, float undecoded);

    /* Beliefs from the evidence, where the gain holds still for `coherence` symbols. */
    void (*pool)(const Tracking *tracking, size_t coherence);

    /* Subtracts what is known, through the believed gain, and counts the belief's error as noise.
     */
    void (*llrs)(const Tracking *tracking, float amplitude, float later_power, float *llrs);
} TrackerKernels;

/* Fastest first from rank 0. Null past the last. */
const TrackerKernels *tracker_kernels(size_t rank);

#endif
