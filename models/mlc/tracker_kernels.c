#include "models/dsp/vector_math.h"
#include "models/mlc/tracker.h"

/* The undecoded layers' received power is judged by the previous stage's estimate. */
INLINE void observe(const Tracking *tracking, float use_decisions, float undecoded) {
    const Tracking t = *tracking;
    INDEPENDENT for (size_t k = 0; k < t.length; k++) {
        const float data = t.is_data[k];
        const float real = data * use_decisions * t.known[2 * k] + (1.0F - data);
        const float imaginary = data * use_decisions * t.known[2 * k + 1] + (1.0F - data);
        const float power = t.estimate.real[k] * t.estimate.real[k] +
                            t.estimate.imaginary[k] * t.estimate.imaginary[k] +
                            t.estimate.variance[k];
        const float weight = 0.5F / (t.noise + data * undecoded * power);
        t.observations.real[k] =
            weight * (real * t.received[2 * k] + imaginary * t.received[2 * k + 1]);
        t.observations.imaginary[k] =
            weight * (real * t.received[2 * k + 1] - imaginary * t.received[2 * k]);
        t.observations.precision[k] = weight * (real * real + imaginary * imaginary);
    }
}

/* A fade's observations are summed once, and each sample then leaves out its own. That gives the
 * same result as the Kalman smoother. */
INLINE void smooth_blocks(const Tracking *tracking, size_t coherence) {
    const Tracking t = *tracking;
    for (size_t first = 0; first < t.length; first += coherence) {
        const size_t end = first + coherence < t.length ? first + coherence : t.length;
        float real = 0.0F;
        float imaginary = 0.0F;
        float precision = 0.0F;
        for (size_t k = first; k < end; k++) {
            real += t.observations.real[k];
            imaginary += t.observations.imaginary[k];
            precision += t.observations.precision[k];
        }
        INDEPENDENT for (size_t k = first; k < end; k++) {
            const float variance = 1.0F / (1.0F + (precision - t.observations.precision[k]));
            t.estimate.real[k] = variance * (real - t.observations.real[k]);
            t.estimate.imaginary[k] = variance * (imaginary - t.observations.imaginary[k]);
            t.estimate.variance[k] = variance;
        }
    }
}

INLINE void compute_llrs(const Tracking *tracking, float amplitude, float later_power,
                         float *llrs) {
    const Tracking t = *tracking;
    INDEPENDENT for (size_t k = 0; k < t.length; k++) {
        const float g[2] = {t.estimate.real[k], t.estimate.imaginary[k]};
        const float known[2] = {t.known[2 * k], t.known[2 * k + 1]};
        const float real = t.received[2 * k] - (g[0] * known[0] - g[1] * known[1]);
        const float imaginary = t.received[2 * k + 1] - (g[0] * known[1] + g[1] * known[0]);
        /* The estimate's error multiplies all that was sent, decided or not. */
        const float sent_power = 0.5F * (known[0] * known[0] + known[1] * known[1]) + later_power +
                                 amplitude * amplitude;
        const float variance = (g[0] * g[0] + g[1] * g[1]) * later_power +
                               t.estimate.variance[k] * sent_power + t.noise;
        const float scale = t.is_counted[k] * 2.0F * amplitude / variance;
        llrs[2 * k] = scale * (g[0] * real + g[1] * imaginary);
        llrs[2 * k + 1] = scale * (g[0] * imaginary - g[1] * real);
    }
}

/* ---- Multipath fading ---- */

enum { LANES = 16 };

/* The sum of the values or of their squares. `count` is a multiple of LANES. */
INLINE float sum_of(const float *restrict values, size_t count, bool squares) {
    float sums[LANES] = {0.0F};
    for (size_t i = 0; i < count; i += LANES)
#pragma GCC unroll 1
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += squares ? values[i + lane] * values[i + lane] : values[i + lane];
    float quarters[LANES / 4];
    for (size_t lane = 0; lane < LANES / 4; lane++)
        quarters[lane] = (sums[lane] + sums[lane + 4]) + (sums[lane + 8] + sums[lane + 12]);
    return (quarters[0] + quarters[1]) + (quarters[2] + quarters[3]);
}

/* Each frequency first takes its own sample out of the estimate, as each symbol does under flat
 * fading. With V the variance of all that is left there, the filter is conj(H) / V. Its gain is q =
 * mean |H|^2 / V, and the disturbance at its output is q (1 - power q). */
INLINE void filter(const FadeStage *stage, float *restrict output, float *restrict shares,
                   float *disturbance) {
    const FadeStage s = *stage;
    const float noise = s.noise + s.error * (s.power + s.later_power);
    const float known_error = 0.5F * s.error / (float)s.frequencies;
    INDEPENDENT for (size_t f = 0; f < s.floats / 2; f++) {
        const float y[2] = {s.received[2 * f], s.received[2 * f + 1]};
        const float d[2] = {s.decided[2 * f], s.decided[2 * f + 1]};
        const float x[2] = {d[0] + s.pilots[2 * f], d[1] + s.pilots[2 * f + 1]};
        const float g[2] = {s.response[2 * f], s.response[2 * f + 1]};
        const float own[2] = {y[0] - (g[0] * x[0] - g[1] * x[1]),
                              y[1] - (g[0] * x[1] + g[1] * x[0])};
        const float h[2] = {g[0] - s.own_share * (d[0] * own[0] + d[1] * own[1]),
                            g[1] - s.own_share * (d[0] * own[1] - d[1] * own[0])};
        const float left[2] = {y[0] - (h[0] * x[0] - h[1] * x[1]),
                               y[1] - (h[0] * x[1] + h[1] * x[0])};
        const float gain = h[0] * h[0] + h[1] * h[1];
        const float others =
            s.later_power * gain + noise + known_error * (x[0] * x[0] + x[1] * x[1]);
        const float inverse = 1.0F / (s.power * gain + others);
        output[2 * f] = inverse * (h[0] * left[0] + h[1] * left[1]);
        output[2 * f + 1] = inverse * (h[0] * left[1] - h[1] * left[0]);
        shares[f] = inverse * others;
    }
    for (size_t f = s.frequencies; f < s.floats / 2; f++)
        shares[f] = 0.0F;
    *disturbance = sum_of(shares, s.floats / 2, false);
}

INLINE void correlate(const float *restrict a, const float *restrict b, size_t count,
                      float *restrict product) {
    for (size_t i = 0; i < count; i += 2) {
        product[i] = a[i] * b[i] + a[i + 1] * b[i + 1];
        product[i + 1] = a[i] * b[i + 1] - a[i + 1] * b[i];
    }
}

INLINE void energy(const float *signal, size_t count, float *sum) {
    *sum = sum_of(signal, count, true);
}

INLINE void scale(const float *restrict signal, float factor, size_t count,
                  float *restrict scaled) {
    for (size_t i = 0; i < count; i++)
        scaled[i] = factor * signal[i];
}

#define DEFINE_KERNELS(set, target)                                                                \
    KERNEL(set, target, observe, (const Tracking *t, float use, float power), t, use, power)       \
    KERNEL(set, target, smooth_blocks, (const Tracking *t, size_t coherence), t, coherence)        \
    KERNEL(set, target, compute_llrs, (const Tracking *t, float a, float p, float *y), t, a, p, y) \
    KERNEL(set, target, filter, (const FadeStage *s, float *y, float *t, float *d), s, y, t, d)    \
    KERNEL(set, target, correlate, (const float *a, const float *b, size_t n, float *y), a, b, n,  \
           y)                                                                                      \
    KERNEL(set, target, energy, (const float *x, size_t n, float *sum), x, n, sum)                 \
    KERNEL(set, target, scale, (const float *x, float a, size_t n, float *y), x, a, n, y)          \
    static const TrackerKernels set = {observe_##set, smooth_blocks_##set, compute_llrs_##set,     \
                                       filter_##set,  correlate_##set,     energy_##set,           \
                                       scale_##set};

FOR_EACH_VECTOR_SET(DEFINE_KERNELS)

const TrackerKernels *tracker_kernels(size_t rank) {
    static const TrackerKernels *const SETS[] = {VECTOR_SETS(&)};
    return VECTOR_SET_OF_RANK(SETS, rank);
}
