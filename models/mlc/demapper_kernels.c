#include "models/mlc/demapper_kernels.h"

#include "models/dsp/vector_math.h"

#include <math.h>
#include <string.h>

/* Enough symbols at a time that the compiler vectorises each loop before it unrolls it. */
enum { LANES = 64, MOST_LEVELS = 1 << MOST_SYMBOL_BITS };

/* In here odds are kept as costs: minus their logarithm to base 2. */
static const float HIGHEST_COST = 80.0F;
static const float STRONGEST_PRIOR = 24.0F;

typedef struct {
    _Alignas(64) float estimates[LANES], scales[LANES];
    float priors[MOST_SYMBOL_BITS][LANES]; /* the cost of a 1 less that of a 0 */
    float least[LANES], total[LANES];
    float variances[LANES], information[LANES]; /* running sums */
} Lanes;

/* The sanitizers' checks would make these loops 25 times as slow, so the Makefile leaves them out.
 * The callers' arrays are reached only by copying, and the library's memcpy does check those. */
#if defined(ISILAB_SANITIZED)
static void *(*const volatile copy_bytes)(void *, const void *, size_t) = memcpy;
#else
#define copy_bytes memcpy
#endif

/* The lanes past `count` get the filler. */
INLINE void load(float *restrict lanes, const float *values, size_t count, float filler) {
    if (count == LANES) {
        copy_bytes(lanes, values, LANES * sizeof(float));
        return;
    }
    for (size_t i = 0; i < LANES; i++)
        lanes[i] = filler;
    copy_bytes(lanes, values, count * sizeof(float));
}

INLINE void store(float *restrict values, const float *lanes, size_t count) {
    if (count == LANES)
        copy_bytes(values, lanes, LANES * sizeof(float));
    else
        copy_bytes(values, lanes, count * sizeof(float));
}

INLINE void load_symbols(Lanes *restrict lanes, const Demapping *job, unsigned bits, size_t first,
                         size_t count) {
    load(lanes->estimates, job->estimates + first, count, 0.0F);
    if (job->variances != NULL) {
        load(lanes->scales, job->variances + first, count, 1.0F);
        for (size_t i = 0; i < LANES; i++)
            lanes->scales[i] = (float)(M_LOG2E / 2.0) / (lanes->scales[i] + job->variance);
    }
    for (unsigned j = 0; j < bits; j++) {
        float *priors = lanes->priors[j];
        if (job->priors[j] == NULL)
            continue;
        load(priors, job->priors[j] + first, count, 0.0F);
        for (size_t i = 0; i < LANES; i++)
            priors[i] = copysignf(
                smaller_positive(fabsf(priors[i]) * (float)M_LOG2E, STRONGEST_PRIOR), -priors[i]);
    }
}

/* Of a level that repeats, for an estimate within one modulus of it. Its two nearest copies count.
 */
INLINE float modulo_cost(float miss, float scale, float modulus) {
    const float near = smaller_positive(fabsf(miss), fabsf(modulus - fabsf(miss)));
    const float further = fabsf(modulus - 2.0F * near) * modulus * scale;
    return near * near * scale +
           minus_log2(1.0F + exp2_of_minus(smaller_positive(further, HIGHEST_COST)));
}

/* Adds the cost of each estimate's distance from its level. */
INLINE void add_costs(const Lanes *restrict lanes, float level, float modulus,
                      float *restrict costs) {
    for (size_t i = 0; modulus == 0.0F && i < LANES; i++)
        costs[i] +=
            (lanes->estimates[i] - level) * (lanes->estimates[i] - level) * lanes->scales[i];
    for (size_t i = 0; modulus > 0.0F && i < LANES; i++)
        costs[i] += modulo_cost(lanes->estimates[i] - level, lanes->scales[i], modulus);
}

/* Each label's posterior odds against the likeliest one. */
INLINE void find_odds(Lanes *restrict lanes, unsigned bits, const float *levels, float modulus,
                      float (*restrict odds)[LANES]) {
    memset(odds[0], 0, sizeof odds[0]);
    for (unsigned j = 0; j < bits; j++)
        for (unsigned label = 0; label < 1U << j; label++)
            for (size_t i = 0; i < LANES; i++)
                odds[label + (1U << j)][i] = odds[label][i] + lanes->priors[j][i];
    for (size_t i = 0; i < LANES; i++) {
        lanes->least[i] = 1e30F;
        lanes->total[i] = 0.0F;
    }
    for (unsigned label = 0; label < 1U << bits; label++) {
        add_costs(lanes, levels[label], modulus, odds[label]);
        for (size_t i = 0; i < LANES; i++)
            lanes->least[i] = odds[label][i] < lanes->least[i] ? odds[label][i] : lanes->least[i];
    }
    for (unsigned label = 0; label < 1U << bits; label++)
        for (size_t i = 0; i < LANES; i++) {
            odds[label][i] = exp2_of_minus(
                smaller_positive(fabsf(odds[label][i] - lanes->least[i]), HIGHEST_COST));
            lanes->total[i] += odds[label][i];
        }
}

INLINE void find_llrs(const Lanes *restrict lanes, unsigned bits, unsigned bit,
                      float (*restrict odds)[LANES], float *restrict llrs) {
    float zeros[LANES] = {0.0F};
    float ones[LANES] = {0.0F};
    for (unsigned others = 0; others < 1U << (bits - 1); others++) {
        const unsigned label = others + (others >> bit << bit);
        for (size_t i = 0; i < LANES; i++) {
            zeros[i] += odds[label][i];
            ones[i] += odds[label + (1U << bit)][i];
        }
    }
    for (size_t i = 0; i < LANES; i++)
        llrs[i] = (float)M_LN2 * (lanes->priors[bit][i] - minus_log2(ones[i] / zeros[i]));
}

INLINE void find_means(Lanes *restrict lanes, unsigned bits, const float *levels,
                       float (*restrict odds)[LANES], size_t count, float *restrict means,
                       float *restrict slopes) {
    float spread[LANES] = {0.0F};
    memset(means, 0, LANES * sizeof(float));
    for (unsigned label = 0; label < 1U << bits; label++)
        for (size_t i = 0; i < LANES; i++)
            means[i] += odds[label][i] * levels[label];
    for (size_t i = 0; i < LANES; i++)
        means[i] /= lanes->total[i];
    for (unsigned label = 0; label < 1U << bits; label++)
        for (size_t i = 0; i < LANES; i++)
            spread[i] += odds[label][i] * (levels[label] - means[i]) * (levels[label] - means[i]);
    for (size_t i = 0; i < LANES; i++) {
        spread[i] /= lanes->total[i];
        slopes[i] = spread[i] * lanes->scales[i] * (float)(2.0 / M_LOG2E);
    }
    for (size_t i = 0; i < count; i++)
        lanes->variances[i] += spread[i];
}

/* The running sums are single precision, so they are emptied after so many symbols. */
enum { RUN = 1024 };

INLINE void demap_run(const Demapping *job, unsigned bits, size_t first, size_t end,
                      DemappedSums *sums) {
    _Alignas(64) float odds[MOST_LEVELS][LANES];
    Lanes lanes = {.estimates = {0.0F}};
    for (size_t i = 0; i < LANES && job->variances == NULL; i++)
        lanes.scales[i] = (float)(M_LOG2E / 2.0) / job->variance;
    for (; first < end; first += LANES) {
        const size_t count = end - first < LANES ? end - first : LANES;
        float values[LANES];
        load_symbols(&lanes, job, bits, first, count);
        find_odds(&lanes, bits, job->levels, job->modulus, odds);
        for (unsigned j = 0; j < bits; j++)
            if (job->llrs[j] != NULL) {
                find_llrs(&lanes, bits, j, odds, values);
                store(job->llrs[j] + first, values, count);
            }
        if (job->means != NULL) {
            float slopes[LANES];
            find_means(&lanes, bits, job->levels, odds, count, values, slopes);
            store(job->means + first, values, count);
            if (job->slopes != NULL)
                store(job->slopes + first, slopes, count);
        }
        if (job->sent == NULL)
            continue;
        load(values, job->sent + first, count, 0.0F);
        for (size_t i = 0; i < LANES; i++) {
            lanes.estimates[i] -= values[i];
            values[i] = 0.0F;
        }
        add_costs(&lanes, 0.0F, job->modulus, values);
        for (size_t i = 0; i < count; i++)
            lanes.information[i] +=
                (float)bits + lanes.least[i] - values[i] + minus_log2(lanes.total[i]);
    }
    for (size_t i = 0; i < LANES; i++) {
        sums->variance += (double)lanes.variances[i];
        sums->information += (double)lanes.information[i];
    }
}

INLINE void demap(const Demapping *job, DemappedSums *sums) {
    for (size_t first = 0; first < job->count; first += RUN) {
        const size_t end = first + RUN < job->count ? first + RUN : job->count;
        demap_run(job, job->bits, first, end, sums);
    }
}

/* With the odds d = 2^-x against the likelier value, the entropy is log2(1 + d) + x d / (1 + d). */
INLINE void entropy(const float *llrs, const float *more, size_t total, double *sum) {
    for (size_t run = 0; run < total; run += RUN) {
        float sums[LANES] = {0.0F};
        for (size_t first = run; first < total && first < run + RUN; first += LANES) {
            const size_t count = total - first < LANES ? total - first : LANES;
            float values[LANES];
            float added[LANES] = {0.0F};
            load(values, llrs + first, count, HIGHEST_COST);
            if (more != NULL)
                load(added, more + first, count, 0.0F);
            for (size_t i = 0; i < LANES; i++) {
                const float cost =
                    smaller_positive(fabsf(values[i] + added[i]) * (float)M_LOG2E, HIGHEST_COST);
                const float odds = exp2_of_minus(cost);
                sums[i] += cost * odds / (1.0F + odds) - minus_log2(1.0F + odds);
            }
        }
        for (size_t i = 0; i < LANES; i++)
            *sum += (double)sums[i];
    }
}

typedef struct {
    void (*demap)(const Demapping *demapping, DemappedSums *sums);
    void (*entropy)(const float *llrs, const float *more, size_t count, double *sum);
} Set;

#define DEFINE_KERNELS(set, target)                                                                \
    KERNEL(set, target, demap, (const Demapping *job, DemappedSums *sums), job, sums)              \
    KERNEL(set, target, entropy, (const float *a, const float *b, size_t n, double *y), a, b, n,   \
           y)                                                                                      \
    static const Set set = {demap_##set, entropy_##set};

FOR_EACH_VECTOR_SET(DEFINE_KERNELS)
static const Set *const SETS[] = {VECTOR_SETS(&)};

DemappedSums demap_symbols(const Demapping *demapping) {
    DemappedSums sums = {0.0, 0.0};
    VECTOR_SET_OF_RANK(SETS, 0)->demap(demapping, &sums);
    return sums;
}

double llr_entropy(const float *llrs, const float *more, size_t count) {
    double sum = 0.0;
    VECTOR_SET_OF_RANK(SETS, 0)->entropy(llrs, more, count, &sum);
    return sum;
}
