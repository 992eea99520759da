#include "models/mlc/constellation.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double SAME_POINT = 1e-11;
static const double REACH = 8.0; /* deviations, beyond which merged points are one tail */

typedef struct {
    double amplitude, probability;
} Point;

/* Each point splits in two. Both shifted lists are sorted, so they merge in one pass. */
static void split(const Constellation *from, double shift, Point *points) {
    size_t lower = 0;
    size_t upper = 0;
    while (upper < from->count) {
        const bool takes_lower = lower < from->count &&
                                 from->amplitudes[lower] - shift <= from->amplitudes[upper] + shift;
        const size_t index = takes_lower ? lower++ : upper++;
        *points++ = (Point){from->amplitudes[index] + (takes_lower ? -shift : shift),
                            from->probabilities[index] / 2.0};
    }
}

/* Points within `resolution` of a group's first become one, at their centre of mass. Returns false
 * if that still leaves too many. */
static bool merge_points(const Point *points, size_t count, double resolution, double reach,
                         Constellation *to) {
    to->count = 0;
    for (size_t i = 0; i < count;) {
        const double start = fmax(points[i].amplitude, -reach);
        const double first = points[i].amplitude;
        double moment = 0.0;
        double probability = 0.0;
        for (; i < count && fmin(points[i].amplitude, reach) <= start + resolution; i++) {
            moment += points[i].probability * (points[i].amplitude - first);
            probability += points[i].probability;
        }
        if (to->count == CONSTELLATION_POINTS)
            return false;
        to->amplitudes[to->count] = first + (probability > 0.0 ? moment / probability : 0.0);
        to->probabilities[to->count++] = probability;
    }
    return true;
}

Status constellation_find(const double *powers, size_t layers, Constellation *constellation) {
    Point *points = calloc(2 * CONSTELLATION_POINTS, sizeof *points);
    if (points == NULL)
        return STATUS_NO_MEMORY;
    *constellation =
        (Constellation){.count = 1, .is_exact = true, .probabilities = {1.0}, .kurtosis = 3.0};
    for (size_t m = 0; m < layers; m++) {
        const size_t count = 2 * constellation->count;
        split(constellation, sqrt(powers[m]), points);
        constellation->peak += sqrt(powers[m]);
        constellation->kurtosis -= 2.0 * powers[m] * powers[m];
        constellation->is_exact =
            constellation->is_exact &&
            merge_points(points, count, SAME_POINT, (double)INFINITY, constellation);
        const double reach = fmin(constellation->peak, REACH);
        if (!constellation->is_exact)
            merge_points(points, count, 2.0 * reach / (CONSTELLATION_POINTS - 2), reach,
                         constellation);
    }
    free(points);
    return STATUS_OK;
}

double constellation_spacing(const Constellation *constellation) {
    const double spacing = constellation->amplitudes[1] - constellation->amplitudes[0];
    for (size_t i = 2; i < constellation->count; i++)
        if (fabs(constellation->amplitudes[i] - constellation->amplitudes[i - 1] - spacing) >
            1e-6 * spacing)
            return 0.0;
    return spacing;
}

double constellation_cumulative(const Constellation *constellation, double amplitude) {
    double sum = 0.0;
    for (size_t i = 0; i < constellation->count && constellation->amplitudes[i] <= amplitude; i++)
        sum += constellation->probabilities[i];
    return sum;
}

double gaussian_cumulative(double amplitude) {
    return gsl_cdf_ugaussian_P(amplitude);
}

double gaussian_density(double amplitude) {
    return gsl_ran_ugaussian_pdf(amplitude);
}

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
