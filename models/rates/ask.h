/* Uniform ASK of unit power with 2^bits levels, Gray-labelled, as the baselines send it in each
 * real dimension. */
#ifndef ISILAB_MODELS_RATES_ASK_H
#define ISILAB_MODELS_RATES_ASK_H

#include <stdbool.h>

enum { MOST_ASK_BITS = 8, MOST_ASK_LEVELS = 1 << MOST_ASK_BITS };

/* Half the distance between two levels. */
double ask_unit(unsigned bits);

/* The power of the outermost level. */
double ask_peak_to_average(unsigned bits);

/* Bit j of the label is the symbol's j-th bit. The first is its sign, and 1 is positive. */
double ask_level(unsigned bits, unsigned label);

/* The level that is nearest. `unit` is ask_unit(bits). */
static inline float ask_slice(unsigned bits, float unit, float estimate) {
    const float top = (float)((1U << bits) - 1);
    const float place = (estimate / unit + top + 1.0F) / 2.0F;
    return unit * (2.0F * (float)(int)(place > 0.0F ? (place < top ? place : top) : 0.0F) - top);
}

/* What the symbols go through: Gaussian noise, or the modulo channel of a precoder whose MMSE-DFE
 * has this unbiased SINR. The receiver takes the noise for Gaussian in either case. */
typedef struct {
    double sinr;
    bool is_modulo;
} AskChannel;

/* The information in a symbol, in bits. */
double ask_rate(unsigned bits, AskChannel channel);

/* The information in each of a symbol's bits on its own, which is all that one binary code over all
 * the bits can use: its sum over the bits, and the sum of its squares. */
typedef struct {
    double sum, sum_of_squares;
} BitRates;

BitRates ask_bit_rates(unsigned bits, AskChannel channel);

/* In Gaussian noise. */
double ask_error_rate(unsigned bits, double sinr);

/* The fewest bits whose ask_rate is as high as that of any. */
unsigned ask_best_bits(AskChannel channel);

/* Whether more levels would carry noticeably more in Gaussian noise. */
bool ask_order_is_too_low(unsigned bits, double sinr);

#endif
