/* An LMMSE filter in the form in which it is applied: as its DFT over a circular block. */
#ifndef ISILAB_MODELS_EQUALISER_BLOCK_FILTER_H
#define ISILAB_MODELS_EQUALISER_BLOCK_FILTER_H

#include "models/dsp/dft.h"
#include "models/equaliser/lmmse.h"

/* A workspace for one thread. Design `lmmse`, and then transform it. */
typedef struct {
    Lmmse *lmmse;
    size_t block_length;
    Dft dft;
    float *impulse, *spectrum;
} BlockFilter;

/* Close it whether this succeeds or not. One that is all zeros may be closed too. */
Status block_filter_open(BlockFilter *filter, const FilterSpec *spec, size_t block_length);
void block_filter_close(BlockFilter *filter);

/* Fills the spectrum so that a block's DFT times it, transformed back, is u^H y / `divisor`, with
 * the output for x(k) at k. */
void block_filter_transform(BlockFilter *filter, double divisor);

#endif
