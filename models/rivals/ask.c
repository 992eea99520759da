#include "models/rivals/ask.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { NODES = 25, MOST_LEVELS = 1 << MOST_ASK_BITS };

static const double NEGLIGIBLE_GAIN = 1e-3; /* bit */

/* What a real code gives away, roughly, and its highest rate. They only guide the choice. */
static const double CODE_LOSS = 0.8;
static const double FULLEST = 0.95;

double ask_unit(unsigned bits) {
    return sqrt(3.0 / (double)((1U << 2 * bits) - 1));
}

double ask_level(unsigned bits, unsigned label) {
    double level = 0.0;
    for (unsigned j = bits; j-- > 0;)
        level = (label >> j & 1U ? -1.0 : 1.0) * ((double)(1U << (bits - 1 - j)) + level);
    return level * ask_unit(bits);
}

float ask_slice(unsigned bits, float estimate) {
    static const float UNITS[] = {0.0F, 1.0F, 0.4472136F, 0.21821789F, 0.10846523F};
    const float top = (float)((1U << bits) - 1);
    const float place = (estimate / UNITS[bits] + top + 1.0F) / 2.0F;
    return UNITS[bits] *
           (2.0F * (float)(int)(place > 0.0F ? (place < top ? place : top) : 0.0F) - top);
}

/* By the trapezoid rule over the noise. The signs are symmetric, so half the labels will do. */
double ask_rate(unsigned bits, double sinr, bool by_bits) {
    const unsigned count = 1U << bits;
    double levels[MOST_LEVELS];
    double rate = bits;
    for (unsigned label = 0; label < count; label++)
        levels[label] = ask_level(bits, label) * sqrt(sinr);
    for (unsigned i = 0; i < NODES * count; i += 2) {
        const unsigned sent = i % count;
        const unsigned node = i / count;
        const double noise = 0.5 * ((double)node - (NODES - 1) / 2.0);
        const double weight = exp(-noise * noise / 2.0) / sqrt(2.0 * M_PI) / count;
        double all = 0.0;
        double agreeing[MOST_ASK_BITS] = {0.0};
        for (unsigned label = 0; label < count; label++) {
            const double distance = levels[sent] + noise - levels[label];
            const double odds = exp((noise * noise - distance * distance) / 2.0);
            all += odds;
            for (unsigned j = 0; j < bits; j++)
                agreeing[j] += (label ^ sent) >> j & 1U ? 0.0 : odds;
        }
        for (unsigned j = 0; j < (by_bits ? bits : 1); j++)
            rate -= weight * log2(by_bits ? all / agreeing[j] : all);
    }
    return fmax(rate, 0.0);
}

double ask_error_rate(unsigned bits, double sinr) {
    return 2.0 * (1.0 - ldexp(1.0, -(int)bits)) * gsl_cdf_ugaussian_Q(ask_unit(bits) * sqrt(sinr));
}

unsigned ask_best_bits(double sinr, bool is_coded) {
    unsigned best = 1;
    double most = 0.0;
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const double rate = is_coded ? fmin(ask_rate(bits, CODE_LOSS * sinr, true), FULLEST * bits)
                                     : ask_rate(bits, sinr, false);
        if (bits == 1 || rate > most + NEGLIGIBLE_GAIN) {
            best = bits;
            most = rate;
        }
    }
    return best;
}
