#include "models/mlc/tracker_kernels.h"

#include "models/dsp/vector_math.h"
#include "models/dsp/vector_sets.h"

/* How strongly the undecoded layers come through is judged by the last stage's belief. */
INLINE void gather(const Tracking *tracking, float trust, float undecoded) {
    const Tracking t = *tracking;
    INDEPENDENT for (size_t k = 0; k < t.length; k++) {
        const float data = t.is_data[k];
        const float real = data * trust * t.known[2 * k] + (1.0F - data);
        const float imaginary = data * trust * t.known[2 * k + 1] + (1.0F - data);
        const float power = t.belief.real[k] * t.belief.real[k] +
                            t.belief.imaginary[k] * t.belief.imaginary[k] + t.belief.size[k];
        const float weight = 0.5F / (t.noise + data * undecoded * power);
        t.evidence.real[k] =
            weight * (real * t.received[2 * k] + imaginary * t.received[2 * k + 1]);
        t.evidence.imaginary[k] =
            weight * (real * t.received[2 * k + 1] - imaginary * t.received[2 * k]);
        t.evidence.size[k] = weight * (real * real + imaginary * imaginary);
    }
}

/* A fade's evidence is summed once, and each sample then leaves out its own. That is the Kalman
 * smoother's answer. */
INLINE void pool(const Tracking *tracking, size_t coherence) {
    const Tracking t = *tracking;
    for (size_t first = 0; first < t.length; first += coherence) {
        const size_t end = first + coherence < t.length ? first + coherence : t.length;
        float real = 0.0F;
        float imaginary = 0.0F;
        float precision = 0.0F;
        for (size_t k = first; k < end; k++) {
            real += t.evidence.real[k];
            imaginary += t.evidence.imaginary[k];
            precision += t.evidence.size[k];
        }
        INDEPENDENT for (size_t k = first; k < end; k++) {
            const float variance = 1.0F / (1.0F + (precision - t.evidence.size[k]));
            t.belief.real[k] = variance * (real - t.evidence.real[k]);
            t.belief.imaginary[k] = variance * (imaginary - t.evidence.imaginary[k]);
            t.belief.size[k] = variance;
        }
    }
}

INLINE void compute_llrs(const Tracking *tracking, float amplitude, float later_power,
                         float *llrs) {
    const Tracking t = *tracking;
    INDEPENDENT for (size_t k = 0; k < t.length; k++) {
        const float g[2] = {t.belief.real[k], t.belief.imaginary[k]};
        const float known[2] = {t.known[2 * k], t.known[2 * k + 1]};
        const float real = t.received[2 * k] - (g[0] * known[0] - g[1] * known[1]);
        const float imaginary = t.received[2 * k + 1] - (g[0] * known[1] + g[1] * known[0]);
        /* The belief's error multiplies all that was sent, decided or not. */
        const float sent_power = 0.5F * (known[0] * known[0] + known[1] * known[1]) + later_power +
                                 amplitude * amplitude;
        const float variance =
            (g[0] * g[0] + g[1] * g[1]) * later_power + t.belief.size[k] * sent_power + t.noise;
        const float scale = t.counts[k] * 2.0F * amplitude / variance;
        llrs[2 * k] = scale * (g[0] * real + g[1] * imaginary);
        llrs[2 * k + 1] = scale * (g[0] * imaginary - g[1] * real);
    }
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute, not an expression. */
#define DEFINE_KERNELS(set, target)                                                                \
    target static void gather_##set(const Tracking *tracking, float trust, float undecoded) {      \
        gather(tracking, trust, undecoded);                                                        \
    }                                                                                              \
    target static void pool_##set(const Tracking *tracking, size_t coherence) {                    \
        pool(tracking, coherence);                                                                 \
    }                                                                                              \
    target static void llrs_##set(const Tracking *tracking, float amplitude, float later,          \
                                  float *llrs) {                                                   \
        compute_llrs(tracking, amplitude, later, llrs);                                            \
    }                                                                                              \
    static const TrackerKernels set = {gather_##set, pool_##set, llrs_##set};
/* NOLINTEND(bugprone-macro-parentheses) */

FOR_EACH_VECTOR_SET(DEFINE_KERNELS)

const TrackerKernels *tracker_kernels(size_t rank) {
    static const TrackerKernels *const SETS[] = {VECTOR_SETS(&)};
    return rank < vector_set_count() ? SETS[vector_set_count() - 1 - rank] : NULL;
}
