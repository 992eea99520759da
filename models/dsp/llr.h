/* Log-likelihood ratios, as every part of the link hands them to the next. An LLR is the natural
 * logarithm of P(the bit is 1) / P(the bit is 0), and a 1 is sent as the positive symbol. */
#ifndef ISILAB_MODELS_DSP_LLR_H
#define ISILAB_MODELS_DSP_LLR_H

/* The LLRs are these values times the scale, which saves a pass over a filter's output. */
typedef struct {
    const float *values;
    float scale;
} Llrs;

#endif
