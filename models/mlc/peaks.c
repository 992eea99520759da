#include "models/mlc/peaks.h"

#include <string.h>

enum { SAMPLES = 200000, KEPT = SAMPLES / 10000 };

typedef struct {
    size_t count;
    double energy;
    float largest[KEPT]; /* falling */
} Peaks;

static void add_samples(Peaks *peaks, const float *signal, size_t floats, bool is_complex) {
    for (size_t i = 0; i < floats && peaks->count < SAMPLES; i += 1U + is_complex, peaks->count++) {
        const float power =
            signal[i] * signal[i] + (is_complex ? signal[i + 1] * signal[i + 1] : 0.0F);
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
}

/* The transmit filter is applied as a channel without noise. */
Status peak_to_average(Modem *modem, size_t floats, bool is_complex, Taps *transmit_filter,
                       uint64_t seed, double *ratio) {
    const Channel filter = {.kind = &FIXED_TAPS, .taps = transmit_filter};
    const size_t words = modem->layers * modem->length / 32;
    Peaks peaks = {0};
    ChannelState filtered = {0};
    Random random = random_start(seed, random_stream(STREAM_RATES, 0));
    const bool good = transmit_filter == NULL ||
                      channel_state_open(&filtered, &filter, modem->channel_state.layout);
    while (good && peaks.count < SAMPLES) {
        random_fill_words(&random, modem->bits, words + words % 2);
        float *signal = modem->modulate(modem);
        if (transmit_filter != NULL) {
            memset(filtered.received, 0, layout_floats(filtered.layout) * sizeof(float));
            channel_state_send(&filtered, signal);
            signal = filtered.received;
        }
        add_samples(&peaks, signal, floats, is_complex);
    }
    *ratio = (double)peaks.largest[KEPT - 1] * (double)peaks.count / peaks.energy;
    channel_state_close(&filtered);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}
