#include "models/channel/plausible.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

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
