/* How far above the BPSK limit the lab's codes need their SINR, as measured. */
#ifndef ISILAB_MODELS_LDPC_MARGINS_H
#define ISILAB_MODELS_LDPC_MARGINS_H

#include <stddef.h>

#define HIGH_FER 0.2

enum { MARGIN_RATE_COUNT = 25 };
extern const double MARGIN_RATES[MARGIN_RATE_COUNT];

/* In dB, for losing HIGH_FER of the frames and for losing `low_fer`. */
typedef struct {
    size_t block;
    double low_fer;
    double often_db[MARGIN_RATE_COUNT], seldom_db[MARGIN_RATE_COUNT];
} MarginRow;

/* For one code to lose this share of its frames. The rate is at least the family's lowest. */
double margin_needed_db(double rate, double block, double fer);

/* Below this share of whole frames, the margins are extrapolated and have not been checked. */
double margin_lowest_measured(size_t block);

#endif
