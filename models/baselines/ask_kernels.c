#include "models/baselines/ask_kernels.h"

#include "models/baselines/ask.h"
#include "models/dsp/vector_math.h"
#include "models/dsp/vector_sets.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { LANES = 16 };

static const float FARTHEST = 100.0F;       /* in bits */
static const float STRONGEST_PRIOR = 24.0F; /* likewise */

/* A cost is minus log2 of a likelihood. The priors here are the cost of a 1 less that of a 0. */
typedef struct {
    _Alignas(64) float estimates[LANES], scales[LANES], sent[LANES];
    float priors[MOST_ASK_BITS][LANES];
    float costs[MOST_ASK_LEVELS][LANES], least[LANES];
    float sums[MOST_ASK_BITS][2][LANES];
    float llrs[MOST_ASK_BITS][LANES], information[LANES];
} Lanes;

INLINE void find_costs(Lanes *restrict lanes, unsigned bits, const float *levels, bool has_priors) {
    for (size_t i = 0; i < LANES; i++)
        lanes->least[i] = 1e30F;
    for (unsigned label = 0; label < 1U << bits; label++) {
        float *costs = lanes->costs[label];
        const float level = levels[label];
        for (size_t i = 0; i < LANES; i++)
            costs[i] =
                (lanes->estimates[i] - level) * (lanes->estimates[i] - level) * lanes->scales[i];
        for (unsigned j = 0; j < bits && has_priors; j++)
            for (size_t i = 0; label >> j & 1U && i < LANES; i++)
                costs[i] += lanes->priors[j][i];
        for (size_t i = 0; i < LANES; i++)
            lanes->least[i] = costs[i] < lanes->least[i] ? costs[i] : lanes->least[i];
    }
}

INLINE void weigh(Lanes *restrict lanes, unsigned bits, unsigned planes) {
    memset(lanes->sums, 0, planes * sizeof lanes->sums[0]);
    for (unsigned label = 0; label < 1U << bits; label++) {
        float odds[LANES];
        for (size_t i = 0; i < LANES; i++)
            odds[i] = exp2_of_minus(
                smaller_positive(fabsf(lanes->costs[label][i] - lanes->least[i]), FARTHEST));
        for (unsigned j = 0; j < planes; j++)
            for (size_t i = 0; i < LANES; i++)
                lanes->sums[j][label >> j & 1U][i] += odds[i];
    }
    for (unsigned j = 0; j < planes; j++)
        for (size_t i = 0; i < LANES; i++)
            lanes->llrs[j][i] =
                (float)M_LN2 *
                (lanes->priors[j][i] - minus_log2(lanes->sums[j][1][i] / lanes->sums[j][0][i]));
    for (size_t i = 0; i < LANES; i++) {
        const float miss = lanes->estimates[i] - lanes->sent[i];
        lanes->information[i] = (float)bits + lanes->least[i] - miss * miss * lanes->scales[i] +
                                minus_log2(lanes->sums[0][0][i] + lanes->sums[0][1][i]);
    }
}

INLINE double demap(const Demapping *job) {
    Lanes lanes = {.estimates = {0.0F}};
    float levels[MOST_ASK_LEVELS];
    double sum = 0.0;
    for (unsigned label = 0; label < 1U << job->bits; label++)
        levels[label] = (float)ask_level(job->bits, label);
    for (size_t first = 0; first < job->count; first += LANES) {
        const size_t count = job->count - first < LANES ? job->count - first : LANES;
        for (size_t i = 0; i < count; i++) {
            lanes.estimates[i] = job->estimates[first + i];
            lanes.scales[i] = (float)(M_LOG2E / 2.0) / job->variances[first + i];
            lanes.sent[i] = job->sent != NULL ? job->sent[first + i] : 0.0F;
        }
        for (unsigned j = 0; j < job->bits && job->priors != NULL; j++)
            for (size_t i = 0; i < count; i++)
                lanes.priors[j][i] =
                    copysignf(smaller_positive(fabsf(job->priors[j * job->count + first + i]) *
                                                   (float)M_LOG2E,
                                               STRONGEST_PRIOR),
                              -job->priors[j * job->count + first + i]);
        find_costs(&lanes, job->bits, levels, job->priors != NULL);
        weigh(&lanes, job->bits, job->llrs != NULL ? job->bits : 1);
        for (unsigned j = 0; j < job->bits && job->llrs != NULL; j++)
            memcpy(job->llrs + j * job->count + first, lanes.llrs[j], count * sizeof(float));
        for (size_t i = 0; i < count && job->sent != NULL; i++)
            sum += (double)lanes.information[i];
    }
    return sum;
}

/* A symbol is +-(2^k + the symbol of its later bits), and the signs are independent. */
INLINE double soften(unsigned bits, size_t total, const float *llrs, float *means) {
    const float unit = (float)ask_unit(bits);
    double sum = 0.0;
    for (size_t first = 0; first < total; first += LANES) {
        const size_t count = total - first < LANES ? total - first : LANES;
        float mean[LANES] = {0.0F};
        float square[LANES] = {0.0F};
        for (unsigned j = bits; j-- > 0;) {
            const float offset = unit * (float)(1U << (bits - 1 - j));
            float llr[LANES] = {0.0F};
            memcpy(llr, llrs + j * total + first, count * sizeof(float));
            for (size_t i = 0; i < LANES; i++) {
                const float odds = exp2_of_minus(
                    smaller_positive(fabsf(llr[i]) * (float)M_LOG2E, STRONGEST_PRIOR));
                square[i] += offset * (offset + 2.0F * mean[i]);
                mean[i] = copysignf((1.0F - odds) / (1.0F + odds), llr[i]) * (offset + mean[i]);
            }
        }
        memcpy(means + first, mean, count * sizeof(float));
        for (size_t i = 0; i < count; i++)
            sum += (double)(square[i] - mean[i] * mean[i]);
    }
    return fmax(sum, 0.0);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute, not an expression. */
#define DEFINE_KERNELS(set, target)                                                                \
    target static double set##_demap(const Demapping *demapping) {                                 \
        return demap(demapping);                                                                   \
    }                                                                                              \
    target static double set##_soften(unsigned bits, size_t count, const float *llrs,              \
                                      float *means) {                                              \
        return soften(bits, count, llrs, means);                                                   \
    }                                                                                              \
    static const Set set = {set##_demap, set##_soften};
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    double (*demap)(const Demapping *demapping);
    double (*soften)(unsigned bits, size_t count, const float *llrs, float *means);
} Set;

FOR_EACH_VECTOR_SET(DEFINE_KERNELS)

static const Set *const SETS[] = {VECTOR_SETS(&)};

double ask_demap(const Demapping *demapping) {
    return SETS[vector_set_count() - 1]->demap(demapping);
}

double ask_soften(unsigned bits, size_t count, const float *llrs, float *means) {
    return SETS[vector_set_count() - 1]->soften(bits, count, llrs, means);
}
