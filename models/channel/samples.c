#include "models/channel/samples.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "models/channel/taps.h"

enum { FLAT_SAMPLES = 3 };
static const double SAME_TIME = 1e-6;       /* of a period */
static const double NOTICEABLE_ECHO = 0.25; /* above the side lobes of any Nyquist pulse */
static const double STRONGEST_RINGING = 0.5;

Status samples_allocate(Samples *samples, size_t count, bool is_complex) {
    *samples = (Samples){count, calloc(count + 1, sizeof(double)),
                         is_complex ? calloc(count + 1, sizeof(double)) : NULL, NULL};
    return samples->real != NULL && (!is_complex || samples->imaginary != NULL) ? STATUS_OK
                                                                                : STATUS_NO_MEMORY;
}

static double time_of(const Samples *samples, size_t i) {
    return samples->times != NULL ? samples->times[i] : (double)i;
}

/* One part of the samples, or of their running sum, with what it is before they start. */
typedef struct {
    const Samples *samples;
    const double *values;
    double before, period;
    bool is_step;
} Curve;

static double value_at(const Curve *curve, double time) {
    const Samples *samples = curve->samples;
    const size_t last = samples->count - 1;
    const double slack = SAME_TIME * curve->period;
    if (time >= time_of(samples, last) - slack)
        return curve->values[last];
    if (time < time_of(samples, 0) - slack)
        return curve->before;
    const size_t i = samples->times != NULL
                         ? gsl_interp_bsearch(samples->times, time + slack, 0, last)
                         : (size_t)(time + slack);
    const double past = time - time_of(samples, i);
    return past <= slack ? curve->values[i]
                         : curve->values[i] + (curve->values[i + 1] - curve->values[i]) * past /
                                                  (time_of(samples, i + 1) - time_of(samples, i));
}

static double pulse_at(const Curve *curve, double time) {
    if (curve->values == NULL)
        return 0.0;
    return value_at(curve, time) - (curve->is_step ? value_at(curve, time - curve->period) : 0.0);
}

double samples_baseline(const Samples *samples, const double *part) {
    const double swing = fabs(part[samples->count - 1] - part[0]);
    bool is_flat = samples->count > FLAT_SAMPLES && swing > 0.0;
    for (size_t i = 1; i < FLAT_SAMPLES && is_flat; i++)
        is_flat = fabs(part[i] - part[0]) <= 0.02 * swing;
    return is_flat ? part[0] : 0.0;
}

/* Each sample counts for the time around it, as a share of the mean. */
static void accumulate(const Samples *samples, const double *part, double *sums) {
    const size_t last = samples->count - 1;
    const double mean =
        last > 0 ? (time_of(samples, last) - time_of(samples, 0)) / (double)last : 1.0;
    for (size_t i = 0; i <= last; i++) {
        const size_t from = i > 0 ? i - 1 : i;
        const size_t to = i < last ? i + 1 : i;
        const double width =
            to > from ? (time_of(samples, to) - time_of(samples, from)) / (double)(to - from)
                      : mean;
        sums[i] = (i > 0 ? sums[i - 1] : 0.0) + part[i] * width / mean;
    }
}

static Status resample(const Curve curves[2], double end, size_t most, Samples *taps) {
    const Samples *samples = curves[0].samples;
    const double period = curves[0].period;
    double peak = 0.0;
    double peak_time = time_of(samples, 0);
    for (size_t i = 0; i < samples->count; i++) {
        const double time = time_of(samples, i);
        const double size =
            hypot(pulse_at(&curves[0], time) / 2.0, pulse_at(&curves[1], time) / 2.0);
        peak_time = size > peak ? time : peak_time;
        peak = fmax(peak, size);
    }
    const double before = floor((peak_time - time_of(samples, 0)) / period + SAME_TIME);
    const double count = before + floor((end - peak_time) / period + SAME_TIME) + 1.0;
    *taps = (Samples){.count = (size_t)fmin(count, 1e18)};
    if (taps->count > most)
        return STATUS_OK;
    const Status status = samples_allocate(taps, taps->count, samples->imaginary != NULL);
    for (size_t i = 0; i < taps->count && status == STATUS_OK; i++) {
        const double time = peak_time + ((double)i - before) * period;
        taps->real[i] = pulse_at(&curves[0], time);
        if (taps->imaginary != NULL)
            taps->imaginary[i] = pulse_at(&curves[1], time);
    }
    return status;
}

Status samples_to_taps(const Samples *samples, ResponseKind kind, double period, size_t most,
                       Samples *taps) {
    const double *parts[] = {samples->real, samples->imaginary};
    double *sums = kind == RESPONSE_IMPULSE ? calloc(2 * samples->count, sizeof *sums) : NULL;
    *taps = (Samples){0};
    if (kind == RESPONSE_IMPULSE && sums == NULL)
        return STATUS_NO_MEMORY;
    Curve curves[2];
    for (size_t p = 0; p < 2; p++) {
        curves[p] = (Curve){samples, parts[p], 0.0, period, kind != RESPONSE_PULSE};
        if (parts[p] != NULL && kind == RESPONSE_STEP)
            curves[p].before = samples_baseline(samples, parts[p]);
        if (parts[p] != NULL && sums != NULL) {
            accumulate(samples, parts[p], sums + p * samples->count);
            curves[p].values = sums + p * samples->count;
        }
    }
    /* The sum over a period goes on for that long after the last sample. */
    const double tail = kind == RESPONSE_IMPULSE ? period * (1.0 - 2.0 * SAME_TIME) : 0.0;
    const Status status = resample(curves, time_of(samples, samples->count - 1) + tail, most, taps);
    free(sums);
    return status;
}

static double size_of(const Samples *samples, size_t i) {
    return hypot(samples->real[i] / 2.0,
                 samples->imaginary != NULL ? samples->imaginary[i] / 2.0 : 0.0);
}

/* Whether it falls to half on the way from sample i to the time of a tap, or to the end. */
static bool falls_before(const Samples *samples, size_t i, double time, bool forwards) {
    for (size_t j = i; forwards ? j + 1 < samples->count && time_of(samples, j) < time
                                : j > 0 && time_of(samples, j) > time;) {
        j = forwards ? j + 1 : j - 1;
        if (size_of(samples, j) > size_of(samples, i))
            return false;
        if (size_of(samples, j) < size_of(samples, i) / 2.0)
            return true;
    }
    return forwards ? time_of(samples, samples->count - 1) < time : time_of(samples, 0) > time;
}

bool samples_hide_echo(const Samples *samples, double period, double *size) {
    const size_t peak = taps_peak_index(samples->real, samples->imaginary, samples->count);
    /* A pulse is about a symbol wide, and may well ring between the taps. */
    const bool is_spike =
        falls_before(samples, peak, time_of(samples, peak) - period / 4.0, false) &&
        falls_before(samples, peak, time_of(samples, peak) + period / 4.0, true);
    const double least = is_spike ? NOTICEABLE_ECHO : STRONGEST_RINGING;
    *size = 0.0;
    for (size_t i = 0; i < samples->count; i++) {
        const double place = (time_of(samples, i) - time_of(samples, peak)) / period;
        const double earlier = time_of(samples, peak) + floor(place) * period;
        const double share = size_of(samples, i) / size_of(samples, peak);
        const bool is_summit = (i == 0 || size_of(samples, i) > size_of(samples, i - 1));
        if (share > fmax(*size, least) && is_summit && fabs(place - round(place)) > SAME_TIME &&
            falls_before(samples, i, earlier, false) &&
            falls_before(samples, i, earlier + period, true))
            *size = share;
    }
    return *size > 0.0;
}

/* ---- Whether samples are a pulse response ---- */

/* Fewer samples than these can have such a shape by chance. */
enum { FEWEST_DECIBELS = 3, FEWEST_RISING = 6, FEWEST_SETTLED = 8, FEWEST_LONG = 16 };

static const double LOWEST_DECIBELS = -400.0;
static const double SETTLED = 0.04;          /* the deviation of a level, as a share of the swing */
static const double NOTICEABLE_LEVEL = 0.02; /* as a share of the swing */

typedef struct {
    double mean, deviation;
} Level;

static Level level_of(const double *values, size_t count) {
    return (Level){gsl_stats_mean(values, 1, count), gsl_stats_sd(values, 1, count)};
}

static size_t end_length(size_t count, size_t share) {
    return count / share > 3 ? count / share : 3;
}

static double swing_of(const double *values, size_t count) {
    return gsl_stats_max(values, 1, count) - gsl_stats_min(values, 1, count);
}

static double peak_of(const double *values, size_t count) {
    return fmax(gsl_stats_max(values, 1, count), -gsl_stats_min(values, 1, count));
}

bool looks_like_decibels(const double *values, size_t count) {
    if (count < FEWEST_DECIBELS)
        return false;
    const double least = gsl_stats_min(values, 1, count);
    const double most = gsl_stats_max(values, 1, count);
    size_t negative = 0;
    for (size_t i = 0; i < count; i++)
        negative += values[i] < 0.0;
    if (least > -3.0 || least < LOWEST_DECIBELS)
        return false;
    /* A channel of the opposite sign is negative too, but it ends near zero. */
    if (most > 0.0)
        return 2 * negative > count && most < -least / 2.0 && least <= -10.0 &&
               values[count - 1] < 0.6 * least;
    return values[count - 1] < 0.3 * least || (negative + 1 == count && values[count - 1] < 0.0);
}

bool looks_like_step(const double *values, size_t count) {
    if (count < FEWEST_SETTLED)
        return false;
    const size_t length = end_length(count, 5);
    const Level end = level_of(values + count - length, length);
    const double swing = swing_of(values, count);
    return swing > 0.0 && end.deviation <= SETTLED * swing &&
           fabs(end.mean - values[0]) >= 0.5 * swing &&
           fabs(end.mean) >= 0.5 * peak_of(values, count);
}

static bool is_offset(Level level, double least, double swing) {
    return fabs(level.mean) > least * swing && level.deviation <= SETTLED * swing &&
           level.deviation < fabs(level.mean) / 3.0;
}

double resting_level(const double *values, size_t count) {
    if (count < FEWEST_SETTLED + 4)
        return 0.0;
    const size_t length = end_length(count, 16);
    const Level end = level_of(values + count - length, length);
    const double swing = swing_of(values, count);
    /* The pulse may come early in a long record, so the start counts for as long as it is flat. */
    size_t lead = 3;
    while (lead < length && fabs(values[lead] - end.mean) <= 3.0 * end.deviation)
        lead++;
    const Level start = level_of(values, lead);
    const double level =
        ((double)lead * start.mean + (double)length * end.mean) / (double)(lead + length);
    /* The ends of a smooth filter are alike too, but they still slope. */
    const Level wider = level_of(values + count - 2 * length, 2 * length);
    /* In a long record even a low level has a noticeable share of the energy. */
    const double least = fmin(NOTICEABLE_LEVEL, 2.0 * NOTICEABLE_LEVEL / sqrt((double)count));
    return swing > 0.0 && is_offset(start, least, swing) && is_offset(end, least, swing) &&
                   fabs(start.mean - end.mean) <= 0.2 * fabs(level) &&
                   fabs(wider.mean - end.mean) <= 0.1 * fabs(level) &&
                   wider.deviation <= fmin(0.25 * fabs(level), SETTLED * swing)
               ? level
               : 0.0;
}

static bool only_rises(const double *values, size_t count) {
    const double sign = values[count - 1] < 0.0 ? -1.0 : 1.0;
    for (size_t i = 1; i < count; i++)
        if (sign * (values[i] - values[i - 1]) < 0.0)
            return false;
    return count >= FEWEST_RISING && fabs(values[count - 1]) > 0.0 &&
           values[count - 1] != values[0];
}

static bool is_interleaved(const double *values, size_t count) {
    if (count < FEWEST_SETTLED || count % 2 != 0)
        return false;
    const double step = values[2] - values[0];
    for (size_t i = 2; i < count; i += 2)
        if (!(fabs(values[i] - values[i - 2] - step) < 0.01 * step))
            return false;
    return true;
}

/* The mean power of the samples from `first` on, or of the changes between them, over `scale`
 * squared, which keeps it within range. */
static double mean_power(const Samples *samples, size_t first, bool of_changes, double scale) {
    const double *parts[] = {samples->real, samples->imaginary};
    double sum = 0.0;
    for (size_t p = 0; p < 2 && parts[p] != NULL; p++)
        for (size_t i = first; i < samples->count; i++) {
            const double before = of_changes && i > 0 ? parts[p][i - 1] / scale : 0.0;
            sum += pow(parts[p][i] / scale - before, 2.0);
        }
    return sum / (double)(samples->count - first);
}

static bool stays_high(const double *values, size_t count, double peak) {
    return gsl_stats_min(values, 1, count) > 0.75 * peak ||
           gsl_stats_max(values, 1, count) < -0.75 * peak;
}

static Shape shape_of_real(const double *values, size_t count) {
    if (looks_like_decibels(values, count))
        return SHAPE_DECIBELS;
    if (looks_like_step(values, count))
        return SHAPE_STEP;
    if (only_rises(values, count))
        return SHAPE_RISING;
    if (count >= FEWEST_RISING && fabs(values[0]) < 0.5 * peak_of(values, count) &&
        stays_high(values + count - 3, 3, peak_of(values, count)))
        return SHAPE_STEP;
    if (count >= FEWEST_LONG && fabs(values[count - 1]) < 0.25 * peak_of(values, count) &&
        stays_high(values, end_length(count, 8) + 1, peak_of(values, count)) &&
        level_of(values, end_length(count, 8) + 1).deviation <
            NOTICEABLE_LEVEL * swing_of(values, count))
        return SHAPE_STEP_TO_ZERO;
    return is_interleaved(values, count) ? SHAPE_INTERLEAVED : SHAPE_PLAUSIBLE;
}

static bool ends_on_offset(const double *values, size_t count) {
    if (values == NULL || count < FEWEST_SETTLED + 2)
        return false;
    const size_t length = end_length(count, 4) + 1;
    const Level end = level_of(values + count - length, length);
    return is_offset(end, NOTICEABLE_LEVEL, swing_of(values, count)) &&
           end.deviation < 0.1 * fabs(end.mean);
}

Shape samples_shape(const Samples *samples) {
    const size_t count = samples->count;
    const double *imaginary = samples->imaginary;
    const Shape shape = imaginary == NULL ? shape_of_real(samples->real, count) : SHAPE_PLAUSIBLE;
    if (shape != SHAPE_PLAUSIBLE)
        return shape;
    if (ends_on_offset(samples->real, count) || ends_on_offset(imaginary, count))
        return SHAPE_OFFSET;
    if (count < FEWEST_LONG)
        return SHAPE_PLAUSIBLE;
    const double scale =
        fmax(peak_of(samples->real, count), imaginary != NULL ? peak_of(imaginary, count) : 0.0);
    const double power = mean_power(samples, 0, false, scale);
    /* A late echo is strong too, but it stands alone. */
    size_t strong = 0;
    for (size_t i = count - count / 4; i < count; i++)
        strong += hypot(samples->real[i], imaginary != NULL ? imaginary[i] : 0.0) / scale >
                  0.25 * sqrt(power);
    if (2 * strong >= count / 4 &&
        mean_power(samples, count - count / 4, false, scale) > 0.3 * power)
        return SHAPE_UNDECAYING;
    /* A triangular pulse of N samples a symbol has a ratio of 3 / N^2, so this is N > 4. */
    return mean_power(samples, 0, true, scale) < 0.16 * power ? SHAPE_SMOOTH : SHAPE_PLAUSIBLE;
}
