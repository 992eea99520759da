/* Uniform ASK of unit power with 2^bits levels, Gray-labelled, as the rivals send it in each real
 * dimension. */
#ifndef ISILAB_MODELS_RIVALS_ASK_H
#define ISILAB_MODELS_RIVALS_ASK_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_ASK_BITS = 4 };

/* Half the distance between two levels. */
double ask_unit(unsigned bits);

/* Bit j of the label is the symbol's j-th bit. The first is its sign, and 0 is positive. */
double ask_level(unsigned bits, unsigned label);

/* The level that is nearest. */
float ask_slice(unsigned bits, float estimate);

/* In Gaussian noise, in bits a symbol: symbol by symbol, or with `by_bits` each bit on its own. */
double ask_rate(unsigned bits, double sinr, bool by_bits);

double ask_error_rate(unsigned bits, double sinr);

/* The fewest bits that carry as much as any at this SINR. `is_coded` is for one real binary code
 * over all the bits. */
unsigned ask_best_bits(double sinr, bool is_coded);

#endif
