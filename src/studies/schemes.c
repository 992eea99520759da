#include "src/studies/schemes.h"

#include "src/simulation/config.h"
#include "src/util/memory.h"

#include <math.h>

static const double SAME_RATE = 0.005;  /* a relative difference that counts as none */
static const double BETTER_RATE = 1.05; /* a factor that is worth a remark */

Settings *snr_point_settings(const SnrPoint *point, Allocation allocation, uint64_t layers) {
    Settings *settings = settings_copy(point->settings);
    settings->allocation = allocation;
    settings->layers = layers;
    settings->code = settings->code == CODE_LDPC && !point->is_brief ? CODE_LDPC : CODE_IDEAL;
    return settings;
}

SnrPoint snr_point_of(const Settings *settings, const Progress *progress, bool is_brief) {
    return (SnrPoint){.settings = settings,
                      .progress = progress,
                      .is_brief = is_brief,
                      .is_coded = settings->code == CODE_LDPC && settings->frames > 0 && !is_brief,
                      .common_bits = order_bits_of(settings, 1),
                      .limit = (double)NAN};
}

const Settings *snr_point_plain_settings(const SnrPoint *point) {
    Settings *plain = snr_point_settings(point, ALLOCATION_EQUAL_POWER, 1);
    plain->shaping = SHAPING_OFF;
    plain->feedback = FEEDBACK_DECISIONS;
    return plain;
}

Status snr_point_open(SnrPoint *point, const Result *plain) {
    const LinkConfig config = link_config_of(point->settings);
    const Status status = link_build_channel(&config, &point->channel);
    if (status == STATUS_OK) {
        point->plain = plain;
        point->limit =
            config.waterfilling ? point->channel->capacity_waterfilling : point->channel->capacity;
    }
    return status;
}

void snr_point_close(SnrPoint *point) {
    channel_destroy(point->channel);
}

CapacityGap snr_point_gap(const SnrPoint *point, double rate) {
    CapacityGap gap = capacity_gap_of(point->plain, rate);
    gap.value[MEASURE_SHARE] = 100.0 * rate / point->limit;
    gap.value[MEASURE_GAP] = channel_gap_db(point->channel, rate);
    return gap;
}

double snr_point_growth(const SnrPoint *point, double taps) {
    const Taps *own = point->channel->taps;
    return taps /
           fmax(significant_taps(own->values, own->length, point->channel->noise_variance).extent,
                1.0);
}

/* The filter doubles until its rate is that of the full length, and is then cut back by bisection.
 * Zero forcing can do better with a shorter filter. That is another receiver, so it gets a remark.
 */
Status scheme_shorten_filter(FilterTrialFunction run_trial, const void *context, size_t length,
                             const char *name, Outcome *outcome) {
    size_t too_short = 0; /* both count taps a side, plus 1 */
    size_t enough = length / 2 + 1;
    FilterTrial full = {0};
    Status status = run_trial(context, length, &full);
    FilterTrial shortest = full;
    FilterTrial best = full;
    while (status == STATUS_OK && enough > too_short + 1) {
        const size_t middle =
            2 * too_short + 2 < enough ? 2 * too_short + 1 : (too_short + enough) / 2;
        FilterTrial trial = {0};
        status = run_trial(context, 2 * middle - 1, &trial);
        const bool is_same = fabs(trial.rate - full.rate) <= SAME_RATE * full.rate;
        *(is_same ? &enough : &too_short) = middle;
        shortest = is_same ? trial : shortest;
        best = trial.rate > best.rate ? trial : best;
    }
    outcome->short_length = (double)(2 * enough - 1);
    outcome->short_operations = shortest.operations;
    outcome->length = shortest.length;
    outcome->taps = shortest.taps;
    if (best.rate > BETTER_RATE * full.rate)
        outcome->remark = label("with filter-length %.0f, %s would carry more", best.length, name);
    return status;
}

/* Scripts know the rows by their order too, so a new one goes last. A BASELINE row also declares
 * its Baseline, so nothing else has to name it. */
/* clang-format off */
#define EACH_SCHEME(ROW, BASELINE)                                                                 \
    ROW("equal-power", 'P', INK_1, SCHEME_BY_SNR, &LAYERS_KIND,                                    \
        .allocation = ALLOCATION_EQUAL_POWER)                                                      \
    ROW("equal-distance", 'D', INK_1, SCHEME_BY_SNR, &LAYERS_KIND,                                 \
        .allocation = ALLOCATION_EQUAL_DISTANCE)                                                   \
    ROW("equal-rate", 'R', INK_1, SCHEME_BY_SNR | SCHEME_COST_TRACE, &LAYERS_KIND,                 \
        .allocation = ALLOCATION_EQUAL_RATE)                                                       \
    ROW("bpsk-lmmse", 'L', INK_3, SCHEME_BY_SNR, &ONE_LAYER_KIND, .baseline = &LINEAR_MMSE)        \
    ROW("bpsk-bcjr", 'B', INK_3, SCHEME_BY_SNR | SCHEME_COST_TRACE, &TRELLIS_KIND, .bits = 1)      \
    ROW("4ask-bcjr", 'A', INK_3, SCHEME_BY_SNR | SCHEME_COST_TRACE, &TRELLIS_KIND, .bits = 2)      \
    BASELINE(ZERO_FORCING, "zf", 'Z', INK_2, SCHEME_BY_SNR)                                        \
    BASELINE(LINEAR_MMSE, "mmse", 'M', INK_2, SCHEME_BY_SNR | SCHEME_COST_TRACE)                   \
    BASELINE(DECISION_FEEDBACK, "dfe", 'F', INK_5, SCHEME_BY_SNR | SCHEME_COST_TRACE)              \
    BASELINE(OFDM, "ofdm", 'O', INK_4, SCHEME_BY_SNR | SCHEME_COST_TRACE)                          \
    BASELINE(TURBO, "turbo", 'T', INK_5, SCHEME_BY_SNR | SCHEME_COST_TRACE | SCHEME_NEEDS_CODE)    \
    ROW("soft-layers", 'S', INK_1, SCHEME_NEEDS_CODE, &SOFT_LAYERS_KIND,                           \
        .allocation = ALLOCATION_OPTIMAL)                                                          \
    BASELINE(PRECODING, "thp", 'H', INK_5, 0)                                                      \
    ROW("optimal", 'Q', INK_1, SCHEME_IF_CHOSEN, &LAYERS_KIND, .allocation = ALLOCATION_OPTIMAL)   \
    ROW("custom", 'C', INK_1, SCHEME_IF_CHOSEN, &LAYERS_KIND, .allocation = ALLOCATION_CUSTOM)
/* clang-format on */

#define IGNORE(...)
#define DECLARE(object, ...) extern const Baseline object;
EACH_SCHEME(IGNORE, DECLARE) /* NOLINT(readability-redundant-declaration) */

#define SCHEME(...) {__VA_ARGS__},
#define BASELINE_SCHEME(object, ...) {__VA_ARGS__, &BASELINE_KIND, .baseline = &(object)},
static const Scheme SCHEMES[] = {EACH_SCHEME(SCHEME, BASELINE_SCHEME)};
_Static_assert(COUNT_OF(SCHEMES) <= MOST_SCHEMES, "raise MOST_SCHEMES");

size_t schemes_for(const Settings *settings, const Scheme *schemes[MOST_SCHEMES]) {
    size_t count = 0;
    for (const Scheme *scheme = SCHEMES; scheme < SCHEMES + COUNT_OF(SCHEMES); scheme++)
        if (!(scheme->flags & SCHEME_IF_CHOSEN) || scheme->allocation == settings->allocation)
            schemes[count++] = scheme;
    return count;
}

Outcome outcome_unknown(void) {
    const double x = (double)NAN;
    return (Outcome){false, {x, x}, x, x, x, x, x,   x, x,      {x, x}, x,    x,
                     x,     x,      x, x, x, x, 1.0, x, {x, x}, "SNR",  {""}, {""}};
}

double scheme_whitening_operations(const Scheme *scheme, const SnrPoint *point) {
    return scheme->baseline != NULL && scheme->baseline->needs_no_whitening
               ? 0.0
               : whitening_operations(point->channel);
}

void outcome_add_operations(Outcome *outcome, double operations) {
    outcome->short_operations += operations;
    outcome->log2_operations += log2(1.0 + operations * exp2(-outcome->log2_operations));
}

Status scheme_run(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    Outcome found = outcome_unknown();
    Status status = STATUS_OK;
    if (scheme->flags & SCHEME_NEEDS_CODE && !point->is_coded) {
        found.note = label("needs code ldpc");
        found.passes = (double)NAN;
        if (scheme->baseline == NULL && point->settings->shaping != SHAPING_OFF)
            found.transmitter_knows = "channel";
    } else {
        status = scheme->kind->run(scheme, point, &found);
        outcome_add_operations(&found, scheme_whitening_operations(scheme, point));
    }
    found.is_done = true;
    *outcome = found;
    return status;
}
