/* What the transmitter and the receiver share: the layers' amplitudes, and the channel as a
 * circular convolution over one block.
 *
 * A block is longer than filter plus channel, so each symbol in it sees exactly what it would in an
 * endless stream. A "frame" is one block of complex samples. For a complex signal its parts are I
 * and Q. For a real one they are two independent blocks, which real filters never mix. */
#ifndef ISILAB_MODELS_RECEIVER_MEDIUM_H
#define ISILAB_MODELS_RECEIVER_MEDIUM_H

#include "models/channel/channel.h"
#include "models/receiver/kernels.h"

#include <fftw3.h>

enum { BLOCKS_PER_FRAME = 2 };

/* Immutable once created, and then usable from any number of threads. */
typedef struct {
    Link link;
    size_t layers;
    double *powers;
    float *amplitudes;       /* 0 for a layer too weak for single precision */
    size_t block_length;     /* symbols */
    size_t counted_length;   /* those of them that count towards a rate */
    size_t frame_length;     /* floats in a signal: BLOCKS_PER_FRAME * block_length */
    size_t words_per_layer;  /* of bits in a frame */
    float *channel_response; /* the DFT of the taps */
    const Kernels *kernels;
    fftwf_plan forward, inverse;
} Medium;

size_t medium_counted_length(const Link *link);

/* The link's channel must outlive *medium, which the caller destroys. Creating and destroying use
 * FFTW's planner: a threaded caller must have made that thread-safe. */
Status medium_create(const Link *link, const double *powers, size_t layers, Medium **medium);
void medium_destroy(Medium *medium);

/* A zeroed signal aligned for the transforms, or null. The caller frees it. */
float *medium_new_signal(const Medium *medium);

/* Unnormalised DFTs between two distinct signals. */
void medium_to_frequency(const Medium *medium, float *samples, float *spectrum);
void medium_to_time(const Medium *medium, float *spectrum, float *samples);

#endif
