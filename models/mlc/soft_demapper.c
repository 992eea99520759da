#include "models/mlc/soft_demapper.h"

#include "models/mlc/demapper_kernels.h"

#include <float.h>
#include <math.h>
#include <string.h>

void ask_levels(unsigned bits, float levels[MOST_ASK_LEVELS]) {
    for (unsigned label = 0; label < 1U << bits; label++)
        levels[label] = (float)ask_level(bits, label);
}

static void add(const float *restrict part, float scale, size_t count, float *restrict sum) {
    for (size_t i = 0; i < count; i++)
        sum[i] += scale * part[i];
}

/* Takes a layer's prior mean off the estimates, and returns the variance that it leaves. */
static double cancel_softly(const SoftSymbols *symbols, size_t layer, float *estimates) {
    const float amplitude = (float)sqrt(symbols->powers[layer]);
    float *means = symbols->scratch + symbols->count;
    if (symbols->priors[layer] == NULL)
        return symbols->powers[layer];
    const DemappedSums sums = demap_symbols(&(Demapping){.bits = 1,
                                                         .levels = (float[]){-amplitude, amplitude},
                                                         .count = symbols->count,
                                                         .estimates = estimates,
                                                         .variance = FLT_MAX,
                                                         .priors = {symbols->priors[layer]},
                                                         .means = means});
    add(means, -1.0F, symbols->count, estimates);
    return sums.variance / (double)symbols->count;
}

/* Demaps `bits` of the `open` layers together, from number `first` on. The posterior means of such
 * groups add up to that of the symbol, and so do their slopes. */
static void demap_jointly(const SoftSymbols *symbols, const size_t *open, size_t open_count,
                          size_t first, Demapping job, float *const *llrs) {
    float levels[1 << MOST_JOINT_LAYERS] = {0.0F};
    bool is_wanted = job.means != NULL;
    for (unsigned j = 0; j < job.bits; j++) {
        const float amplitude = (float)sqrt(symbols->powers[open[first + j]]);
        for (unsigned label = 0; label < 1U << job.bits; label++)
            levels[label] += label >> j & 1U ? amplitude : -amplitude;
        job.priors[j] = symbols->priors[open[first + j]];
        job.llrs[j] = llrs[open[first + j]];
        is_wanted |= job.llrs[j] != NULL;
    }
    if (!is_wanted)
        return;
    job.levels = levels;
    if (open_count > job.bits)
        job.estimates = memcpy(symbols->scratch, job.estimates, job.count * sizeof(float));
    for (size_t i = 0; i < open_count; i++)
        if (i < first || i >= first + job.bits)
            job.variance += (float)cancel_softly(symbols, open[i], symbols->scratch);

    const SoftPosterior sums = {job.means, job.slopes};
    const bool adds = sums.means != NULL && first > 0;
    job.means = adds ? symbols->scratch + job.count : sums.means;
    job.slopes = adds ? symbols->scratch + 2 * job.count : sums.slopes;
    demap_symbols(&job);
    if (adds) {
        add(job.means, 1.0F, job.count, sums.means);
        add(job.slopes, 1.0F, job.count, sums.slopes);
    }
}

void soft_demap(const SoftSymbols *symbols, const float *estimates, const float *variances,
                float *const llrs[MOST_SOFT_LAYERS], const SoftPosterior *posterior) {
    Demapping job = {.count = symbols->count,
                     .estimates = estimates,
                     .variances = variances,
                     .means = posterior != NULL ? posterior->means : NULL,
                     .slopes = posterior != NULL ? posterior->slopes : NULL};
    if (symbols->powers == NULL) {
        float levels[MOST_ASK_LEVELS];
        job.bits = (unsigned)symbols->planes;
        job.levels = levels;
        ask_levels(job.bits, levels);
        memcpy(job.priors, symbols->priors, sizeof job.priors);
        memcpy(job.llrs, llrs, sizeof job.llrs);
        demap_symbols(&job);
        return;
    }

    size_t open[MOST_SOFT_LAYERS];
    size_t count = 0;
    for (size_t m = 0; m < symbols->planes; m++)
        if (!symbols->is_known[m])
            open[count++] = m;
    if (count == 0 && posterior != NULL) {
        memset(posterior->means, 0, symbols->count * sizeof(float));
        memset(posterior->slopes, 0, symbols->count * sizeof(float));
    }
    for (size_t first = 0; first < count; first += MOST_JOINT_LAYERS) {
        job.bits =
            (unsigned)(count - first < MOST_JOINT_LAYERS ? count - first : MOST_JOINT_LAYERS);
        demap_jointly(symbols, open, count, first, job, llrs);
    }
}
