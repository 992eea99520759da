/* The units that all the models share: decibels, bits and log-likelihood ratios. */
#ifndef ISILAB_MODELS_DSP_UNITS_H
#define ISILAB_MODELS_DSP_UNITS_H

#include <math.h>
#include <stddef.h>

static inline double from_db(double decibels) {
    return pow(10.0, decibels / 10.0);
}

/* Minus infinity for a ratio of 0. */
static inline double to_db(double power_ratio) {
    return 10.0 * log10(power_ratio);
}

/* Bits per real channel use of a Gaussian input in Gaussian noise. */
static inline double shannon_rate(double snr) {
    return log1p(snr) / (2.0 * M_LN2);
}

static inline size_t next_power_of_two(size_t at_least) {
    size_t power = 1;
    while (power < at_least)
        power *= 2;
    return power;
}

/* An LLR is ln(P(the bit is 1) / P(the bit is 0)), and a 1 is sent as the positive symbol. The LLRs
 * are these values times the scale, which saves a pass over a filter's output. */
typedef struct {
    const float *values;
    float scale;
} Llrs;

#endif
