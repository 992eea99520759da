#include "src/studies/schemes.h"

#include "models/baselines/trellis.h"
#include "models/dsp/units.h"
#include "models/mlc/transmission.h"
#include "src/settings/code.h"
#include "src/simulation/baselines.h"
#include "src/simulation/config.h"
#include "src/simulation/performance.h"
#include "src/simulation/simulate.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>

static const double SAME_RATE = 0.005;  /* a relative difference that counts as none */
static const double BETTER_RATE = 1.05; /* a factor that is worth a remark */

/* Uniform ASK of endless order stays this far below Gaussian symbols, in bits. */
static const double SHAPING_LOSS = 0.2546;

static Settings *layered(const SnrPoint *point, Allocation allocation, uint64_t layers) {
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

Status snr_point_open(SnrPoint *point) {
    const LinkConfig config = link_config_of(point->settings);
    Settings *plain = layered(point, ALLOCATION_EQUAL_POWER, 1);
    Result *result = NULL;
    plain->shaping = SHAPING_OFF;
    plain->feedback = FEEDBACK_DECISIONS;
    Status status = link_build_channel(&config, &point->channel);
    if (status == STATUS_OK)
        status = result_analyse(plain, point->progress->stop, &result);
    point->plain = result;
    if (status == STATUS_OK)
        point->limit =
            config.waterfilling ? point->channel->capacity_waterfilling : point->channel->capacity;
    shared_release(plain);
    return status;
}

void snr_point_close(SnrPoint *point) {
    shared_release(point->plain);
    channel_destroy(point->channel);
}

CapacityGap snr_point_gap(const SnrPoint *point, double rate) {
    CapacityGap gap = capacity_gap_of(point->plain, rate);
    gap.value[MEASURE_SHARE] = 100.0 * rate / point->limit;
    gap.value[MEASURE_GAP] = channel_gap_db(point->channel, rate);
    return gap;
}

/* The factor by which filters and taps grow on a channel of this many taps. */
static double growth(const SnrPoint *point, double taps) {
    const Taps *own = point->channel->taps;
    return taps /
           fmax(significant_taps(own->values, own->length, point->channel->noise_variance).extent,
                1.0);
}

/* A receiver with a filter of one length. */
typedef struct {
    double rate, operations;
    double length; /* which the design may have cut */
    SignificantTaps taps;
} Trial;

typedef Status (*TrialFunction)(const void *context, size_t length, Trial *trial);

/* The filter doubles until its rate is that of the full length, and is then cut back by bisection.
 * Zero forcing can do better with a shorter filter. That is another receiver, so it gets a remark.
 */
static Status shorten(TrialFunction run_trial, const void *context, size_t length, const char *name,
                      Outcome *outcome) {
    size_t too_short = 0; /* both count taps a side, plus 1 */
    size_t enough = length / 2 + 1;
    Trial full = {0};
    Status status = run_trial(context, length, &full);
    Trial shortest = full;
    Trial best = full;
    while (status == STATUS_OK && enough > too_short + 1) {
        const size_t middle =
            2 * too_short + 2 < enough ? 2 * too_short + 1 : (too_short + enough) / 2;
        Trial trial = {0};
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

/* ---- The layers ---- */

static Trial trial_of_layers(const Result *result) {
    const Channel *shaped = result->link->shaped;
    const double layers = (double)result->layers;
    const double length = (double)result->settings->filter_length;
    const SignificantTaps taps =
        significant_taps(shaped->taps->values, shaped->taps->length, shaped->noise_variance);
    return (Trial){result->exact, canceller_operations(shaped, layers, length, layers - 1.0, taps),
                   length, taps};
}

typedef struct {
    const Settings *settings;
    const StopFlag *stop;
} Layers;

static Status try_layers(const void *context, size_t length, Trial *trial) {
    const Layers *layers = context;
    Settings *settings = settings_copy(layers->settings);
    Result *result = NULL;
    settings->filter_length = length;
    settings->code = CODE_IDEAL;
    const Status status = result_analyse(settings, layers->stop, &result);
    if (status == STATUS_OK)
        *trial = trial_of_layers(result);
    shared_release(result);
    shared_release(settings);
    return status;
}

static Status measure_peaks(const Result *result, Outcome *outcome) {
    const Link *link = result->link;
    double ratio = (double)NAN;
    Modem *modem = transmission_create(link, NULL, 0);
    const Status status =
        modem != NULL ? peak_to_average(modem, modem->length, link->channel->dimensions > 1.0,
                                        link->shaping, result->settings->seed, &ratio)
                      : STATUS_NO_MEMORY;
    modem_destroy(modem);
    outcome->papr_db = to_db(ratio);
    return status;
}

/* With soft feedback the rate is that of the codes, and every pass is paid for. */
static void add_soft_feedback(const Result *result, Outcome *outcome) {
    const Channel *shaped = result->link->shaped;
    const double layers = (double)result->layers;
    const double passes = outcome->passes = coded_total(result).passes;
    outcome->rate = (Estimate){coded_total(result).rate, (double)NAN};
    outcome->exact = (double)NAN;
    outcome->log2_operations =
        log2(passes * soft_pass_operations(shaped, (double)result->settings->filter_length,
                                           outcome->taps, layers, MOST_JOINT_LAYERS));
    outcome->short_operations =
        passes *
        soft_pass_operations(shaped, outcome->length, outcome->taps, layers, MOST_JOINT_LAYERS);
    outcome->note =
        label("%s, %s passes", counted(result->layers, "layer").text, number_fixed(passes, 0).text);
}

static Status run_link(const char *name, const Settings *settings, const SnrPoint *point,
                       Outcome *outcome) {
    const StopFlag *stop = point->progress->stop;
    Result *result = NULL;
    Status status = result_analyse(settings, stop, &result);
    if (status == STATUS_OK)
        status = simulate(result, point->progress);
    if (status == STATUS_OK && !point->is_brief)
        status =
            shorten(try_layers, &(Layers){settings, stop}, settings->filter_length, name, outcome);
    if (status == STATUS_OK && !point->is_brief && settings->symbols > 0)
        status = measure_peaks(result, outcome);
    if (status == STATUS_OK) {
        double updates = 0.0;
        for (size_t m = 0; m < result->layers; m++)
            updates += (double)result->counts[m].iterations * (double)result->counts[m].edges;
        outcome->rate = (Estimate){result_total(result), result->simulated.ci95};
        outcome->exact = result->exact;
        outcome->log2_operations = log2(trial_of_layers(result).operations);
        outcome->throughput = coded_total(result).throughput;
        outcome->fer = coded_total(result).fer;
        outcome->decoder_operations =
            result->coded.frames > 0
                ? decoder_operations(updates * point->channel->dimensions /
                                     (double)(result->coded.frames * result->coded.block))
                : (double)NAN;
        outcome->layers = (double)result->layers;
        outcome->transmitter_knows = result->link->shaping != NULL ? "channel" : "SNR";
        if (code_has_soft_feedback(settings))
            add_soft_feedback(result, outcome);
    }
    shared_release(result);
    return status;
}

static Status run_layers(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    const Settings *settings = layered(point, scheme->allocation, point->settings->layers);
    const Status status = run_link(scheme->name, settings, point, outcome);
    shared_release(settings);
    return status;
}

/* Soft feedback does best with about one layer more than the capacity has bits. That number and its
 * neighbours are tried by the model alone. */
static Status run_soft_layers(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    const uint64_t most = MAX_CODED_SYMBOLS / point->settings->block < MOST_SOFT_LAYERS
                              ? MAX_CODED_SYMBOLS / point->settings->block
                              : MOST_SOFT_LAYERS;
    const uint64_t first = (uint64_t)fmax(round(point->limit / point->channel->dimensions), 1.0);
    const Settings *best = NULL;
    double highest = -1.0;
    Status status = STATUS_OK;
    for (uint64_t layers = first; layers <= first + 2 && layers <= most && status == STATUS_OK;
         layers++) {
        Settings *settings = layered(point, ALLOCATION_OPTIMAL, layers);
        Result *result = NULL;
        settings->feedback = FEEDBACK_SOFT;
        status = result_analyse(settings, point->progress->stop, &result);
        if (status == STATUS_OK)
            status = result_fit_codes(result, point->progress->stop);
        if (status == STATUS_OK && result_supported_rate(result) > highest) {
            highest = result_supported_rate(result);
            shared_release(best);
            best = result_fixed_powers(result);
        }
        shared_release(result);
        shared_release(settings);
    }
    if (status == STATUS_OK && best != NULL)
        status = run_link(scheme->name, best, point, outcome);
    shared_release(best);
    return status;
}

static double soft_layers_operations(const Scheme *scheme, const SnrPoint *point,
                                     const Outcome *outcome, double taps) {
    (void)scheme;
    return outcome->passes *
           soft_pass_operations(point->channel, fmax(outcome->length * growth(point, taps), 1.0),
                                (SignificantTaps){taps, taps}, outcome->layers, MOST_JOINT_LAYERS);
}

static double layers_operations(const Scheme *scheme, const SnrPoint *point, const Outcome *outcome,
                                double taps) {
    const double layers = outcome->layers;
    if (outcome->passes > 1.0)
        return soft_layers_operations(scheme, point, outcome, taps);
    return canceller_operations(point->channel, layers,
                                fmax(outcome->length * growth(point, taps), 1.0), layers - 1.0,
                                (SignificantTaps){taps, taps});
}

/* ---- The trellis ---- */

static Status run_trellis(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    const Channel *channel = point->channel;
    const double levels = ldexp(1.0, (int)scheme->bits);
    outcome->order = levels;
    outcome->log2_states = (double)trellis_state_bits(channel->taps, scheme->bits);
    outcome->log2_operations = trellis_log2_operations(channel, outcome->log2_states, scheme->bits);
    outcome->short_operations = round(exp2(outcome->log2_operations));
    outcome->papr_db = to_db(3.0 * (levels - 1.0) / (levels + 1.0));
    if (outcome->log2_states > TRELLIS_MAX_STATE_BITS || channel->taps->planes > 1) {
        outcome->note = label("not run");
        return STATUS_OK;
    }
    TrellisMeasurement measured;
    const Status status =
        simulate_trellis(channel, scheme->bits, point->settings, point->progress, &measured);
    outcome->rate = measured.joint;
    outcome->one_pass = measured.one_pass;
    outcome->ser = measured.ser;
    outcome->common_ser = scheme->bits == point->common_bits ? measured.ser : (double)NAN;
    outcome->note =
        isnan(measured.ser) ? label("%s", "") : label("one pass %.3f", measured.one_pass.rate);
    return status;
}

static double trellis_operations(const Scheme *scheme, const SnrPoint *point,
                                 const Outcome *outcome, double taps) {
    (void)outcome;
    const double log2_states = (double)point->channel->taps->planes * (taps - 1.0) * scheme->bits;
    return exp2(fmin(trellis_log2_operations(point->channel, log2_states, scheme->bits), 100.0));
}

/* ---- The other baselines ---- */

static double operations_of(const BaselineDesign *design) {
    return design->baseline->operations(design->spec.channel, design->length, design->taps,
                                        design->bits);
}

static Status try_baseline(const void *context, size_t length, Trial *trial) {
    const BaselineDesign *full = context;
    const BaselineRequest request = {
        {full->spec.channel, length, full->spec.delay}, full->bits, NULL, NULL};
    BaselineDesign design;
    const Status status = baseline_design_open(&design, full->baseline, &request);
    *trial =
        (Trial){status == STATUS_OK
                    ? ask_rate(full->bits, (AskChannel){design.sinr, full->baseline->is_precoded})
                    : 0.0,
                operations_of(&design), design.length, design.taps};
    baseline_design_close(&design);
    return status == STATUS_NUMERIC ? STATUS_OK : status;
}

static BaselineRequest request_at(const SnrPoint *point, unsigned bits) {
    const FilterSpec *spec = &point->plain->link->spec;
    return (BaselineRequest){
        {point->channel, spec->length, spec->delay}, bits, NULL, point->progress->stop};
}

/* The error rate with no code, at the order that all schemes share. */
static Status measure_common_ser(const Baseline *baseline, const SnrPoint *point,
                                 Outcome *outcome) {
    const BaselineRequest request = request_at(point, point->common_bits);
    BaselineDesign design;
    BaselineMeasurement measured = {.ser = (double)NAN};
    Status status = baseline_design_open(&design, baseline, &request);
    if (status == STATUS_OK)
        status = simulate_baseline(&design, point->settings, point->progress, &measured);
    outcome->common_ser = measured.ser;
    outcome->ser_bound = ask_error_rate(point->common_bits, design.symbol_snr);
    baseline_design_close(&design);
    return status;
}

static Status measure_baseline(const Scheme *scheme, const BaselineRequest *request,
                               const SnrPoint *point, Outcome *outcome) {
    BaselineDesign design;
    BaselineMeasurement measured = {{(double)NAN, (double)NAN}, (double)NAN, (double)NAN};
    Status status = baseline_design_open(&design, scheme->baseline, request);
    if (status == STATUS_OK)
        status = simulate_baseline(&design, point->settings, point->progress, &measured);
    outcome->short_operations = operations_of(&design);
    outcome->length = design.length;
    outcome->taps = design.taps;
    if (status == STATUS_OK && !point->is_brief && design.carriers == 0)
        status = shorten(try_baseline, &design, design.spec.length, scheme->name, outcome);
    outcome->rate = measured.rate;
    outcome->ser = outcome->common_ser = measured.ser;
    outcome->ser_bound = ask_error_rate(point->common_bits, design.symbol_snr);
    outcome->papr_db = to_db(measured.peak_to_average);
    outcome->order = ldexp(1.0, (int)design.bits);
    outcome->sinr_db = to_db(design.sinr);
    outcome->log2_operations = log2(operations_of(&design));
    outcome->transmitter_knows = design.transmitter_knows_channel ? "channel" : "SNR";
    outcome->note = label("%s", design.note);
    if (point->settings->order == COUNT_AUTO && design.bits == MOST_ASK_BITS &&
        ask_rate(design.bits, (AskChannel){design.highest_sinr, false}) <
            shannon_rate(design.highest_sinr) - SHAPING_LOSS - 0.02) {
        outcome->note = label("%s%sorder capped", design.note, design.note[0] != '\0' ? ", " : "");
        outcome->remark =
            label("the order is capped at %d levels, and more would carry more", MOST_ASK_LEVELS);
    }
    baseline_design_close(&design);
    return status;
}

/* An iterative equaliser's rate is that of its code, and it pays for every pass. */
static void add_frames(const Baseline *baseline, const CodedResult *coded, Outcome *outcome) {
    outcome->throughput = coded->throughput;
    outcome->fer = coded->fer;
    outcome->decoder_operations = decoder_operations(coded->edge_updates);
    if (!baseline->has_soft_feedback)
        return;
    outcome->rate = (Estimate){coded->rate, (double)NAN};
    outcome->ser = outcome->common_ser = (double)NAN;
    outcome->sinr_db = to_db(coded->sinr);
    outcome->passes = coded->passes;
    outcome->log2_operations += log2(coded->passes);
    outcome->short_operations *= coded->passes;
    outcome->note = label("%s passes", number_fixed(coded->passes, 1).text);
}

static Status run_baseline(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    const Baseline *baseline = scheme->baseline;
    const bool is_coded = point->is_coded && !baseline->needs_sent_symbols;
    const CodeConfig code = code_config_of(point->settings, 1);
    BaselineRequest request = request_at(point, order_bits_of(point->settings, 0));
    CodedResult coded = {0};
    Status status = STATUS_OK;
    if (is_coded) {
        request.code = &code.request;
        status =
            simulate_baseline_frames(baseline, request, point->settings, point->progress, &coded);
        request.bits = baseline->has_soft_feedback ? coded.bits : request.bits;
    }
    if (status == STATUS_OK)
        status = measure_baseline(scheme, &request, point, outcome);
    if (status == STATUS_OK && point->settings->order == COUNT_AUTO && outcome->order > 2.0 &&
        !baseline->has_soft_feedback)
        status = measure_common_ser(baseline, point, outcome);
    if (status == STATUS_OK && is_coded)
        add_frames(baseline, &coded, outcome);
    return status;
}

static double baseline_operations(const Scheme *scheme, const SnrPoint *point,
                                  const Outcome *outcome, double taps) {
    const double factor = growth(point, taps);
    return outcome->passes *
           scheme->baseline->operations(
               point->channel, fmax(outcome->length * factor, 1.0),
               (SignificantTaps){outcome->taps.count * factor, outcome->taps.extent * factor},
               (unsigned)lround(log2(fmax(outcome->order, 2.0))));
}

/* One layer is the linear MMSE equaliser on two levels, whose error rate it so has. */
static Status run_one_layer(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    SnrPoint binary = *point;
    binary.common_bits = 1;
    const Status status =
        point->is_brief ? STATUS_OK : measure_common_ser(scheme->baseline, &binary, outcome);
    outcome->order = 2.0;
    outcome->sinr_db = to_db(point->plain->analysis[0].sinr);
    outcome->ser = outcome->common_ser;
    outcome->common_ser = point->common_bits == 1 ? outcome->ser : (double)NAN;
    outcome->ser_bound = (double)NAN;
    return status == STATUS_OK ? run_link(scheme->name, point->plain->settings, point, outcome)
                               : status;
}

static const SchemeKind LAYERS = {run_layers, layers_operations};
static const SchemeKind SOFT_LAYERS = {run_soft_layers, soft_layers_operations};
static const SchemeKind ONE_LAYER = {run_one_layer, baseline_operations};
static const SchemeKind TRELLIS = {run_trellis, trellis_operations};
static const SchemeKind BASELINE = {run_baseline, baseline_operations};

/* Scripts know the rows by their order too, so a new one goes last. */
/* clang-format off */
static const Scheme SCHEMES[] = {
    {"equal-power", 'P', INK_1, 0, &LAYERS, .allocation = ALLOCATION_EQUAL_POWER},
    {"equal-distance", 'D', INK_1, 0, &LAYERS, .allocation = ALLOCATION_EQUAL_DISTANCE},
    {"equal-rate", 'R', INK_1, SCHEME_COST_TRACE, &LAYERS, .allocation = ALLOCATION_EQUAL_RATE},
    {"bpsk-lmmse", 'L', INK_3, 0, &ONE_LAYER, .baseline = &LINEAR_MMSE},
    {"bpsk-bcjr", 'B', INK_3, SCHEME_COST_TRACE, &TRELLIS, .bits = 1},
    {"4ask-bcjr", 'A', INK_3, SCHEME_COST_TRACE, &TRELLIS, .bits = 2},
    {"zf", 'Z', INK_2, 0, &BASELINE, .baseline = &ZERO_FORCING},
    {"mmse", 'M', INK_2, SCHEME_COST_TRACE, &BASELINE, .baseline = &LINEAR_MMSE},
    {"dfe", 'F', INK_5, SCHEME_COST_TRACE, &BASELINE, .baseline = &DECISION_FEEDBACK},
    {"ofdm", 'O', INK_4, SCHEME_COST_TRACE, &BASELINE, .baseline = &OFDM},
    {"turbo", 'T', INK_5, SCHEME_COST_TRACE | SCHEME_NEEDS_CODE, &BASELINE, .baseline = &TURBO},
    {"soft-layers", 'S', INK_1, SCHEME_NEEDS_CODE, &SOFT_LAYERS, .allocation = ALLOCATION_OPTIMAL},
    {"thp", 'H', INK_5, 0, &BASELINE, .baseline = &PRECODING},
    {"optimal", 'Q', INK_1, SCHEME_IF_CHOSEN, &LAYERS, .allocation = ALLOCATION_OPTIMAL},
    {"custom", 'C', INK_1, SCHEME_IF_CHOSEN, &LAYERS, .allocation = ALLOCATION_CUSTOM}};
/* clang-format on */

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

Status scheme_run(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    Outcome found = outcome_unknown();
    Status status = STATUS_OK;
    if (scheme->flags & SCHEME_NEEDS_CODE && !point->is_coded) {
        found.note = label("needs code ldpc");
        found.passes = (double)NAN;
    } else {
        status = scheme->kind->run(scheme, point, &found);
    }
    found.is_done = true;
    *outcome = found;
    return status;
}

Status scheme_run_layers(const SnrPoint *point, uint64_t layers, Outcome *outcome) {
    Settings *settings = layered(point, ALLOCATION_EQUAL_RATE, layers);
    settings->symbols = 0;
    settings->code = CODE_IDEAL;
    const Status status = run_link("", settings, point, outcome);
    shared_release(settings);
    return status;
}
