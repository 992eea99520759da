/* The filters of the MMSE decision-feedback equaliser. Its forward filter sees y(k+s) ..
 * y(k+s+L-1), in which only x(k) and later symbols are unknown: u = R^-1 h, with R their covariance
 * and the noise's. The feedback filter takes off what the earlier symbols put through u. */
#ifndef ISILAB_MODELS_EQUALISER_DFE_H
#define ISILAB_MODELS_EQUALISER_DFE_H

#include "models/channel/channel.h"

typedef struct {
    const Taps *taps;     /* borrowed */
    size_t length, start; /* L and s */
    double *values;       /* u; real and imaginary parts in turn, if the taps have both */
    double gain;          /* h^H u; the unbiased SINR is gain / (1 - gain) */
} DfeFilter;

/* On a long channel the filter may come out shorter than asked. The caller frees its values,
 * whether this succeeds or not. */
Status dfe_design(const Channel *channel, size_t length, DfeFilter *forward);

/* Entry i of u, which is conjugated and multiplies y(k+s+i). */
double _Complex dfe_forward_tap(const DfeFilter *forward, size_t i);

/* The weight of x(k - lag) in u^H y / gain. */
double _Complex dfe_feedback_tap(const DfeFilter *forward, size_t lag);

/* The last lag with a weight. */
static inline size_t dfe_feedback_length(const DfeFilter *forward) {
    return forward->taps->length - 1 - forward->start;
}

#endif
