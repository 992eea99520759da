/* The peak-to-average power ratio of a sent signal: the power that one sample in 10000 exceeds,
 * over the mean. */
#ifndef ISILAB_MODELS_MLC_PEAKS_H
#define ISILAB_MODELS_MLC_PEAKS_H

#include "models/mlc/modem.h"

/* Of the first `floats` of each signal that the modem makes, after the transmit filter if that is
 * not null. With `is_complex` a sample is a pair of floats, and otherwise each float is one. */
Status peak_to_average(Modem *modem, size_t floats, bool is_complex, Taps *transmit_filter,
                       uint64_t seed, double *ratio);

#endif
