#include "models/transmitter/peaks.h"

#include "models/channel/passage.h"
#include "models/transmitter/transmitter.h"

#include <string.h>

enum { KEPT = PEAK_SAMPLES / 10000 };

bool peaks_add(Peaks *peaks, const float *signal, size_t floats) {
    for (size_t i = 0; i < floats && peaks->count < PEAK_SAMPLES;
         i += 1U + peaks->is_complex, peaks->count++) {
        const float power =
            signal[i] * signal[i] + (peaks->is_complex ? signal[i + 1] * signal[i + 1] : 0.0F);
        size_t place = KEPT;
        peaks->energy += (double)power;
        while (place > 0 && peaks->largest[place - 1] < power)
            place--;
        if (place < KEPT) {
            memmove(peaks->largest + place + 1, peaks->largest + place,
                    (KEPT - 1 - place) * sizeof(float));
            peaks->largest[place] = power;
        }
    }
    return peaks->count < PEAK_SAMPLES;
}

double peaks_ratio(const Peaks *peaks) {
    return (double)peaks->largest[KEPT - 1] * (double)peaks->count / peaks->energy;
}

/* The shaping filter is a channel without noise. */
Status peaks_of_link(const Link *link, uint64_t seed, double *ratio) {
    const Span span = link_span(link, 0);
    const Channel filter = {.kind = &FIXED_TAPS, .taps = link->shaping};
    Peaks peaks = {.is_complex = link->channel->dimensions > 1.0};
    Random random = random_start(seed, 0);
    Transmitter transmitter;
    Passage passage = {0};
    const bool good = transmitter_open(&transmitter, link, span) &&
                      (link->shaping == NULL || passage_open(&passage, &filter, span));
    for (bool wants_more = good; wants_more;) {
        transmitter_draw(&transmitter, &random);
        float *signal = transmitter_map_and_sum(&transmitter);
        if (link->shaping != NULL) {
            memset(passage.received, 0, transmitter.floats * sizeof(float));
            passage_send(&passage, signal);
            signal = passage.received;
        }
        wants_more = peaks_add(&peaks, signal, transmitter.floats);
    }
    *ratio = peaks_ratio(&peaks);
    passage_close(&passage);
    transmitter_close(&transmitter);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}
