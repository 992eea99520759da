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

#define DEFINE_KERNELS(set, target)                                                                \
    KERNEL(set, target, observe, (const Tracking *t, float use, float power), t, use, power)       \
    KERNEL(set, target, smooth_blocks, (const Tracking *t, size_t coherence), t, coherence)        \
    KERNEL(set, target, compute_llrs, (const Tracking *t, float a, float p, float *y), t, a, p, y) \
    static const TrackerKernels set = {observe_##set, smooth_blocks_##set, compute_llrs_##set};

FOR_EACH_VECTOR_SET(DEFINE_KERNELS)

const TrackerKernels *tracker_kernels(size_t rank) {
    static const TrackerKernels *const SETS[] = {VECTOR_SETS(&)};
    return VECTOR_SET_OF_RANK(SETS, rank);
}
