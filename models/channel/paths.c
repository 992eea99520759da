#include "models/channel/paths.h"

#include "models/dsp/dft.h"
#include "models/dsp/pulse.h"
#include "models/dsp/random.h"

#include <complex.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

static const double ROLL_OFF = 0.25;
static const uint64_t PATH_STREAM = UINT64_C(1) << 60;

/* The taps that a path of gain 1 makes. Tap 0 is PULSE_REACH symbols before the earliest path. */
typedef struct {
    size_t first;
    double weights[PULSE_TAPS];
} Pulse;

static double earliest_delay(const DelayProfile *profile) {
    return gsl_stats_min(profile->paths.times, 1, profile->paths.count);
}

static Pulse pulse_of(const DelayProfile *profile, double earliest, size_t path) {
    const double delay = (profile->paths.times[path] - earliest) / profile->period;
    Pulse pulse = {.first = (size_t)delay};
    for (size_t k = 0; k < PULSE_TAPS; k++)
        pulse.weights[k] = raised_cosine((double)(pulse.first + k) - PULSE_REACH - delay, ROLL_OFF);
    return pulse;
}

static double complex gain_of(const DelayProfile *profile, size_t path) {
    const Samples *paths = &profile->paths;
    return (profile->are_powers ? sqrt(paths->real[path]) : paths->real[path]) +
           (paths->imaginary != NULL ? paths->imaginary[path] : 0.0) * (double complex)I;
}

static double complex draw_rayleigh(Random *random, double rms) {
    const double size = rms * sqrt(-log1p(-random_uniform(random)));
    const double phase = 2.0 * M_PI * random_uniform(random);
    return size * cos(phase) + size * sin(phase) * (double complex)I;
}

static bool is_zero(const Samples *taps, size_t i) {
    return taps->real[i] == 0.0 && taps->imaginary[i] == 0.0;
}

static void drop_zero_ends(Samples *taps) {
    size_t first = 0;
    while (taps->count > 1 && is_zero(taps, taps->count - 1))
        taps->count--;
    for (; taps->count > 1 && is_zero(taps, first); first++)
        taps->count--;
    for (size_t i = 0; i < taps->count; i++) {
        taps->real[i] = taps->real[first + i];
        taps->imaginary[i] = taps->imaginary[first + i];
    }
}

static Status add_paths(const DelayProfile *profile, uint64_t draw, bool adds_powers, size_t most,
                        Samples *taps) {
    const Samples *paths = &profile->paths;
    const double earliest = earliest_delay(profile);
    const double span = (gsl_stats_max(paths->times, 1, paths->count) - earliest) / profile->period;
    *taps = (Samples){.count = (size_t)fmin(span + 2.0 * PULSE_REACH + 1.0, 1e18)};
    if (taps->count > most + 2 * PULSE_REACH)
        return STATUS_OK;
    const Status status = samples_allocate(taps, taps->count, true);
    Random random = random_start(draw, PATH_STREAM);
    for (size_t i = 0; i < paths->count && status == STATUS_OK; i++) {
        double complex gain = gain_of(profile, i);
        if (profile->are_powers && draw > 0)
            gain = draw_rayleigh(&random, creal(gain));
        const Pulse pulse = pulse_of(profile, earliest, i);
        for (size_t k = pulse.first; k < pulse.first + PULSE_TAPS && k < taps->count; k++) {
            const double complex part = pulse.weights[k - pulse.first] * gain;
            taps->real[k] =
                adds_powers ? hypot(taps->real[k], cabs(part)) : taps->real[k] + creal(part);
            taps->imaginary[k] += adds_powers ? 0.0 : cimag(part);
        }
    }
    if (status == STATUS_OK)
        drop_zero_ends(taps);
    return status;
}

Status paths_to_taps(const DelayProfile *profile, uint64_t draw, size_t most, Samples *taps) {
    return add_paths(profile, draw, false, most, taps);
}

Status paths_to_rms_taps(const DelayProfile *profile, size_t most, Samples *taps) {
    return add_paths(profile, 0, true, most, taps);
}

/* How many zero taps paths_to_rms_taps drops from the front. */
static size_t leading_zeros(const DelayProfile *profile, double earliest) {
    size_t zeros = SIZE_MAX;
    for (size_t i = 0; i < profile->paths.count; i++) {
        const Pulse pulse = pulse_of(profile, earliest, i);
        for (size_t k = 0; k < PULSE_TAPS && pulse.first + k < zeros; k++)
            if (pulse.weights[k] * gain_of(profile, i) != 0.0)
                zeros = pulse.first + k;
    }
    return zeros;
}

/* A pulse that would reach past either end of the taps is zero there, so its window is moved in. */
static void place_paths(FadingPaths *self, const DelayProfile *profile, size_t length) {
    const double earliest = earliest_delay(profile);
    const size_t zeros = leading_zeros(profile, earliest);
    const Samples *paths = &profile->paths;
    const double peak =
        cabs(gain_of(profile, taps_peak_index(paths->real, paths->imaginary, paths->count)));
    for (size_t i = 0; i < self->count; i++) {
        const Pulse pulse = pulse_of(profile, earliest, i);
        const size_t start = pulse.first > zeros ? pulse.first - zeros : 0;
        self->starts[i] = start + self->width < length ? start : length - self->width;
        for (size_t k = 0; k < self->width; k++) {
            const size_t tap = zeros + self->starts[i] + k;
            if (tap >= pulse.first && tap < pulse.first + PULSE_TAPS)
                self->weights[i * self->width + k] =
                    pulse.weights[tap - pulse.first] * cabs(gain_of(profile, i)) / peak;
        }
    }
}

/* The paths are independent, so their autocorrelations add up to that of the mean spectrum. */
static void normalise(FadingPaths *self) {
    double lags[PULSE_TAPS] = {0.0};
    for (size_t i = 0; i < self->count; i++)
        for (size_t lag = 0; lag < self->width; lag++) {
            const double *weights = self->weights + i * self->width;
            lags[lag] += plane_dot(weights, weights + lag, self->width - lag);
        }
    for (size_t i = 0; i < self->count * self->width; i++)
        self->weights[i] /= sqrt(lags[0]);
    for (size_t lag = 0; lag < self->width; lag++)
        self->lags[lag] = lags[lag] / lags[0];
}

FadingPaths *fading_paths_create(const Taps *taps, const DelayProfile *profile) {
    const bool has_paths = profile->paths.count > 0;
    const size_t count = has_paths ? profile->paths.count : taps->length;
    const size_t reach = taps->length < PULSE_TAPS ? taps->length : PULSE_TAPS;
    const size_t width = has_paths ? reach : 1;
    FadingPaths *self = calloc(1, sizeof *self + count * (width * sizeof(double) + sizeof(size_t)));
    if (self == NULL)
        return NULL;
    double *weights = (double *)(self + 1);
    *self = (FadingPaths){count,   taps->length, width, (size_t *)(weights + count * width),
                          weights, {0.0}};
    if (has_paths)
        place_paths(self, profile, taps->length);
    for (size_t i = 0; !has_paths && i < count; i++) {
        self->starts[i] = i;
        weights[i] = cabs(taps_at(taps, i));
    }
    normalise(self);
    return self;
}

double fading_paths_mean_gain(const FadingPaths *paths, double frequency) {
    double gain = 1.0;
    for (size_t lag = 1; lag < paths->width; lag++)
        gain += 2.0 * paths->lags[lag] * cos(2.0 * M_PI * frequency * (double)lag);
    return fmax(gain, 0.0);
}

static double complex response_at(const double complex *taps, size_t length, double frequency) {
    const double complex unit_delay = cexp(-2.0 * M_PI * frequency * (double complex)I);
    double complex response = 0.0;
    for (size_t i = length; i-- > 0;)
        response = response * unit_delay + taps[i];
    return response;
}

Status fading_paths_example(const FadingPaths *paths, uint64_t seed, size_t count,
                            const double *frequencies, double *gains) {
    double complex *taps = calloc(paths->taps, sizeof *taps);
    if (taps == NULL)
        return STATUS_NO_MEMORY;
    Random random = random_start(seed, PATH_STREAM);
    for (size_t i = 0; i < paths->count; i++) {
        const double complex gain = draw_rayleigh(&random, 1.0);
        for (size_t k = 0; k < paths->width; k++)
            taps[paths->starts[i] + k] += paths->weights[i * paths->width + k] * gain;
    }
    for (size_t f = 0; f < count; f++)
        gains[f] = pow(cabs(response_at(taps, paths->taps, frequencies[f])), 2.0);
    free(taps);
    return STATUS_OK;
}
